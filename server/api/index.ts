// `lamella check` and `lamella solve`, for programs.
import { EXIT } from '../cli/call';
import { inspect } from '../cli/check';
import { resultsJson } from '../cli/json';
import { jsonText } from '../cli/output';
import { Source } from '../cli/source';
import { SolverPool } from '../runs/pool';
import { Run } from '../runs/run';
import type { CheckOptions, CheckResult, Input, SolveOptions, SolveResult } from './types';

export type * from './types';

/** Finds the mistakes in a problem without solving it. Rejects only if the file cannot be read. */
export function check(input: Input, options: CheckOptions = {}): Promise<CheckResult> {
  return withSolver(input, options, async (pool, source, gmsh) => {
    const { messages, exitCode } = await inspect(pool, source, { gmsh });
    const { diagnostics } = JSON.parse(jsonText(messages)) as SolveResult;
    return { passed: exitCode === EXIT.done, diagnostics };
  });
}

/** Solves a problem in a process of its own. Rejects only if the file cannot be read. */
export function solve(input: Input, options: SolveOptions = {}): Promise<SolveResult> {
  return withSolver(input, options, async (pool, source, gmsh) => {
    const { compilation } = source;
    if (!compilation.isSolvable) {
      const { messages } = await inspect(pool, source, { gmsh });
      return JSON.parse(jsonText(messages, { outcome: 'invalid' })) as SolveResult;
    }
    const cluster = { launcher: 'mpirun', python: 'python3', ...options.cluster };
    const runOptions = { threads: options.threads, gmsh, cluster, finalOnly: true };
    const run = new Run(pool, { kind: 'solve', compilation, options: runOptions });
    await run.finished;
    return JSON.parse(jsonText(source.messages(run), resultsJson(run, source))) as SolveResult;
  });
}

async function withSolver<Result>(
  { file = 'problem.fep', text }: Input,
  { set, gmsh = 'gmsh', signal }: CheckOptions,
  work: (pool: SolverPool, source: Source, gmsh: string) => Promise<Result>,
): Promise<Result> {
  const pool = new SolverPool();
  const cancel = (): void => void pool.close();
  signal?.addEventListener('abort', cancel);
  if (signal?.aborted) cancel();
  try {
    return await work(pool, new Source(file, set, text), gmsh);
  } finally {
    signal?.removeEventListener('abort', cancel);
    await pool.close();
  }
}
