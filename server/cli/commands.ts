// The commands of `lamella` and their options.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../package.json';
import { CallError } from '../runs/files';
import type { SolverPool } from '../runs/pool';
import { EXIT, type CheckFlags, type FormatFlags, type RunFlags, type SolveFlags } from './call';
import { check } from './check';
import { format } from './format';
import { printCallError } from './output';
import { collect } from './slurm/collect';
import { solveTask } from './slurm/task';
import { writeJob } from './slurm/write';
import { solve } from './solve';

const JSON_HELP = 'print one JSON object and nothing else';
const CSV_HELP = 'write the reports, a row for each case of a sweep';

/** Sets the exit code, and never rejects. `pool` starts a solver process, unless one is there. */
export async function runCommand(words: string[], pool: () => SolverPool): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  const program = new Command('lamella')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
  addSolve(program, pool);
  addCheck(program, pool);
  addSlurm(program, pool);
  addFormat(program);
  addLsp(program);
  try {
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    fail(error, words.includes('--json'));
  }
}

function addSolve(program: Command, pool: () => SolverPool): void {
  withRunOptions(problemCommand(program, 'solve <file>', 'solve a problem and print its results'))
    .option('--vtu <file>', 'write the mesh and the fields, for ParaView')
    .option('--matrix <file>', 'write the last linear system as Matrix Market')
    .option('--csv <file>', CSV_HELP)
    .option('--png <file>', 'write a picture of the solution')
    .option('--html <file>', 'write a report: results, pictures, convergence and source')
    .option('--field <name>', 'the field that pictures show')
    .option('--show-mesh', 'draw the mesh in pictures')
    .option('--deformed', 'draw the deformed shape in pictures')
    .addOption(
      new Option('--clip <axis>', 'cut a solid in half in pictures').choices(['x', 'y', 'z']),
    )
    .action(async (file: string, flags: SolveFlags) => {
      process.exitCode = await solve(pool(), file, flags);
    });
}

function addCheck(program: Command, pool: () => SolverPool): void {
  problemCommand(
    program,
    'check <files...>',
    'find the mistakes in problems without solving them',
  ).action(async (files: string[], flags: CheckFlags) => {
    process.exitCode = await check(pool(), files, flags);
  });
}

function addSlurm(program: Command, pool: () => SolverPool): void {
  const slurm = program.command('slurm').description('run a sweep as a Slurm job array');

  withRunOptions(withProblemOptions(slurm.command('write <file> <folder>')))
    .description('write the job into a new folder')
    .action((file: string, folder: string, flags: RunFlags) => {
      process.exitCode = writeJob(file, folder, flags);
    });

  slurm
    .command('task <folder>')
    .argument('<number>', 'of the case, from 1', parseCount)
    .description('solve one case, as the script of the job does')
    .action(async (folder: string, number: number) => {
      process.exitCode = await solveTask(pool(), folder, number);
    });

  slurm
    .command('collect <folder>')
    .description('print the results of the tasks as those of one sweep')
    .option('--json', JSON_HELP)
    .option('--csv <file>', CSV_HELP)
    .action(async (folder: string, flags: Pick<SolveFlags, 'json' | 'csv'>) => {
      process.exitCode = await collect(folder, flags);
    });
}

function addFormat(program: Command): void {
  program
    .command('format <files...>')
    .description('lay out problem files in place')
    .option('--check', 'change nothing, and exit with 1 if a file is not formatted')
    .action((files: string[], flags: FormatFlags) => {
      process.exitCode = format(files, flags);
    });
}

function addLsp(program: Command): void {
  program
    .command('lsp')
    .description('run the language server, for any editor')
    .requiredOption('--stdio', 'speak over standard input and output')
    .option('--clientProcessId <id>', 'exit when this process does')
    .action(async () => {
      await import('../lsp/main');
    });
}

function problemCommand(program: Command, usage: string, summary: string): Command {
  return withProblemOptions(
    program.command(usage).description(summary).option('--json', JSON_HELP),
  );
}

function withProblemOptions(command: Command): Command {
  return command
    .option('--set <name=value>', 'give a `let` another value (repeatable)', addOverride)
    .option('--gmsh <program>', 'the Gmsh to mesh general solids with', 'gmsh');
}

function withRunOptions(command: Command): Command {
  return command
    .option('--threads <count>', 'use at most this many threads', parseCount)
    .option('--launcher <command>', 'what starts the ranks for engine = petsc', 'mpirun')
    .option('--python <program>', 'the Python that has petsc4py', 'python3')
    .option('--work-folder <folder>', 'a folder that all ranks share');
}

function addOverride(text: string, earlier?: Record<string, string>): Record<string, string> {
  const match = /^\s*([^=\s]+)\s*=\s*(\S.*)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write NAME=VALUE, such as "radius=12 mm".');
  return { ...earlier, [match[1]]: match[2] };
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

function fail(error: unknown, wantsJson: boolean): void {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  const isWrongCall = error instanceof CommanderError || error instanceof CallError;
  process.exitCode = isWrongCall ? EXIT.wrongInput : EXIT.failed;
  printCallError(asCallError(error), wantsJson);
}

function asCallError(error: unknown): CallError {
  if (error instanceof CallError) return error;
  if (!(error instanceof CommanderError)) {
    return new CallError('internal-error', `A fault in Lamella itself: ${String(error)}`);
  }
  const cause = error.code === 'commander.help' ? 'no command' : error.message;
  const oneLine = cause.replace(/^error: /, '').replaceAll('\n', ' ');
  return new CallError('usage', `${oneLine.replace(/\.$/, '')}. See \`lamella --help\`.`);
}
