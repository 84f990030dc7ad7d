#!/usr/bin/env node
// The `lamella` command. It is kept small, so that the solver process starts before all else loads.
import { loadBundle } from '../../solver/problem/code-cache';
import { SolverPool } from '../runs/pool';
import type * as Commands from './commands';

const COMMANDS_WITH_SOLVER = ['solve', 'check'];

let pool: SolverPool | undefined;

function solverPool(): SolverPool {
  if (!pool) {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void pool?.close());
    pool = new SolverPool();
  }
  return pool;
}

const words = process.argv.slice(2);
if (COMMANDS_WITH_SOLVER.includes(words[0])) solverPool();
void loadBundle<typeof Commands>('commands')
  .runCommand(words, solverPool)
  .finally(() => pool?.close());
