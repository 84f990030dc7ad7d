// `lamella check`: all that can be said of problems without solving them.
import { counted } from '../../solver/problem/wording';
import { CallError } from '../runs/files';
import type { SolverPool } from '../runs/pool';
import { Run } from '../runs/run';
import { EXIT, type CheckFlags } from './call';
import { messageOf, painterFor, printJson, printMessages, type Message } from './output';
import { Source } from './source';

interface Checked {
  file: string;
  messages: Message[];
  exitCode: number;
  run?: Run;
}

export async function check(pool: SolverPool, files: string[], flags: CheckFlags): Promise<number> {
  const results: Checked[] = [];
  for (const file of files) {
    const checked = await checkFile(pool, file, flags);
    if (!flags.json) printChecked(checked);
    results.push(checked);
  }
  if (flags.json) {
    const messages = results.flatMap((checked) => checked.messages);
    printJson(messages, { files: results.map(checkedJson) });
  }
  return Math.max(...results.map((checked) => checked.exitCode));
}

async function checkFile(pool: SolverPool, file: string, flags: CheckFlags): Promise<Checked> {
  try {
    return await inspect(pool, new Source(file, flags.set), flags);
  } catch (error) {
    if (!(error instanceof CallError)) throw error;
    return { file, messages: [messageOf(error, file)], exitCode: EXIT.wrongInput };
  }
}

export async function inspect(
  pool: SolverPool,
  source: Source,
  { gmsh }: CheckFlags,
): Promise<Checked> {
  const { file, compilation } = source;
  const run =
    compilation.problem && new Run(pool, { kind: 'inspect', compilation, options: { gmsh } });
  await run?.finished;
  run?.release();

  const isWrong = !compilation.isSolvable || run?.status === 'invalid';
  const exitCode = isWrong ? EXIT.wrongInput : run?.status === 'ok' ? EXIT.done : EXIT.failed;
  return { file, messages: source.messages(run), exitCode, run };
}

function checkedJson({ file, exitCode, run }: Checked): object {
  const inspection = run?.cases[0].inspection;
  const passed = exitCode === EXIT.done;
  return { file, passed, elements: inspection?.elements, unknowns: inspection?.unknowns };
}

function printChecked({ file, messages, exitCode, run }: Checked): void {
  printMessages(messages);
  const paint = painterFor(process.stdout);
  const tallies = (['error', 'warning'] as const).flatMap((severity) => {
    const count = messages.filter((message) => message.severity === severity).length;
    return count > 0 ? counted(count, severity) : [];
  });
  const inspection = exitCode === EXIT.done && run?.cases[0].inspection;
  if (inspection) tallies.push(`${counted(inspection.unknowns, 'unknown')} in the first solve`);
  const mark = exitCode === EXIT.done ? paint('good', '✓') : paint('bad', '✗');
  process.stdout.write(`${mark} ${file}: ${tallies.join(', ')}\n`);
}
