// Starts a job that blocks its solver process, and prints the ids of the processes involved.
import { SolverPool } from '../../server/runs/pool';

const [program, script, vtu] = process.argv.slice(2);
const problem = { physics: { name: script, source: 0 } };
new SolverPool({ program }).submit(
  { kind: 'solve', problem, options: { exports: { vtu } } },
  false,
  (event) => console.log(event.finding.message),
);
