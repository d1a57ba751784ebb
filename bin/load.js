// Loads the bundled command line with the bytecode that the build saved, which spares a short run a third of its
// time. V8 ignores bytecode from another version of itself, and then compiles the source as usual.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const SOURCE = join(__dirname, '../dist/bundle/trifeather.js');
const BYTECODE = join(__dirname, '../dist/bundle/trifeather.bytecode');

const script = new Script(readFileSync(SOURCE, 'latin1'), { filename: SOURCE, cachedData: readFileSync(BYTECODE) });
module.exports = { ...script.runInThisContext()(require, SOURCE), script, BYTECODE };
