// Loads the bundled command line with the bytecode that the build saved, which spares a short run much of its time.
// Bytecode suits only the very Node that made it. Any other compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const SOURCE = join(__dirname, '../dist/bundle/trifeather.js');
const BYTECODE = join(__dirname, `../dist/bundle/${process.version}-${process.platform}-${process.arch}.bytecode`);

const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
const script = new Script(readFileSync(SOURCE, 'latin1'), { filename: SOURCE, cachedData });
module.exports = { ...script.runInThisContext()(require, SOURCE), script, BYTECODE };
