// Starts a job that blocks its solver process, and prints the ids of the processes involved.
import { SolverPool } from '../../server/runs/pool';

const problem = { physics: { name: 'block', source: 0 } };
new SolverPool({ program: process.argv[2] }).submit(
  { kind: 'solve', problem, options: {} },
  false,
  (event) => console.log(event.finding.message),
);
