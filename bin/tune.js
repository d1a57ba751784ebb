// Node 20 has no quick compiler between its baseline and its best, which takes a quarter of the time of a run of a
// few seconds. These make it pass over lukewarm code and build smaller graphs. They change no result.
// Saved bytecode suits only the flags that it was made under, so this runs first, in the build as well.
if (process.versions.v8.startsWith('11.3.')) {
  // commander loads this, and Node's own saved bytecode for it is lost once the flags change.
  require('node:child_process');
  require('node:v8').setFlagsFromString(
    '--interrupt-budget=300000 --max-inlined-bytecode-size=180 --no-turbo-loop-peeling --no-parallel-scavenge',
  );
}
