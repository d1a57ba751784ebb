import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { convertCommand } from './convert-command.js';
import type { ExportFlags } from './file-commands.js';
import { addConversionFlags, addFileFlags, type ConvertFlags, parseNumber } from './flags.js';
import { STANDARD } from './standard-streams.js';
import { Exit, Terminal } from './terminal.js';
import type { ViewFlags } from './view-command.js';

const EXAMPLES = `
Examples:
  trifeather states.json                      writes states.trifeather
  trifeather tracts.zip -p EPSG:5070 -o out/  projects a zipped shapefile
  trifeather blocks.shp -c owned rented       writes dots to blocks.feather
  trifeather states.json -o - | trifeather view`;

/** Runs the command line, and returns its exit status. */
export async function main(args: string[]): Promise<number> {
  let status: number = Exit.Done;
  const program = new Command('trifeather')
    .description('Turn GeoJSON and shapefiles into triangles or dots, ready for a GPU.')
    .usage('[files...] [options]')
    .enablePositionalOptions()
    .exitOverride()
    .argument('[files...]')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: ConvertFlags) => {
      if (args.length === 0 && process.stdin.isTTY) program.help({ error: true });
      status = await convertCommand(files, flags);
    });
  addConversionFlags(addFileFlags(program)).version(version(), '-V, --version', 'print the version');
  program.helpOption('-h, --help', 'print this help');
  addCommands(program);
  // A closed standard error must not stop the work.
  process.stderr.on('error', () => {});
  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.Done : Exit.BadUsage;
    return new Terminal().fail(error);
  }
}

function addCommands(program: Command): void {
  const add = (name: string, usage: string, description: string): Command =>
    program.command(name).usage(usage).description(description);

  add('info', '<file> [--json]', 'say what a trifeather file holds')
    .argument('[file]', 'standard input by default', STANDARD)
    .option('--json', 'as JSON')
    .action(async (file: string, flags: { json?: boolean }) => {
      await (await import('./file-commands.js')).infoCommand(file, flags);
    });

  const view = add('view', '[files...] [options]', 'show the map in a browser')
    .argument('[files...]')
    .option('-f, --files <files...>', 'the inputs; "-", or none, reads standard input')
    .option('--port <n>', 'any free one by default', parseNumber)
    .option('--no-open', 'print the address, and open no browser')
    .action(async (files: string[], flags: ViewFlags) => {
      await (await import('./view-command.js')).viewCommand(files, flags);
    });
  addConversionFlags(view);

  add('export', '<file> -o <name> [options]', 'write it as GeoJSON, SVG, OBJ or glTF')
    .argument('[file]', 'standard input by default', STANDARD)
    .requiredOption('-o, --output <name>', 'ending in .geojson, .svg, .obj or .glb')
    .option('--extrude <field|height>', 'make closed solids, in .obj or .glb')
    .option('-q, --quiet', 'print only errors')
    .action(async (file: string, flags: ExportFlags) => {
      await (await import('./file-commands.js')).exportCommand(file, flags);
    });
}

function version(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}
