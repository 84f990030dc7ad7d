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

async function main(words: string[]): Promise<void> {
  if (COMMANDS_WITH_SOLVER.includes(words[0])) solverPool();
  await loadBundle<typeof Commands>('commands').runCommand(words, solverPool);
  if (!pool) return;
  await pool.close();
  // Left to itself, Node would first take its heap apart. Output that still waits would be lost.
  if (process.stdout.writableLength + process.stderr.writableLength === 0) process.exit();
}

void main(process.argv.slice(2));
