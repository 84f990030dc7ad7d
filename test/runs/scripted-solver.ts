// A solver process whose analysis misbehaves on request. The name of the physics says how.
import { spawn } from 'node:child_process';
import { noSeconds } from '../../solver/problem/events';
import { writeWholeFile } from '../../solver/problem/whole-file';
import { serve } from '../../solver/process/serve';

const kept = [];

function say(message) {
  return {
    kind: 'finding',
    finding: { severity: 'information', code: 'pids', message, source: 0 },
  };
}

function* endlessContent() {
  yield 'new';
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1e5);
}

serve(function* ({ problem, options }) {
  const script = problem.physics.name;
  const pids = [process.pid];
  if (script === 'block')
    pids.push(spawn(process.execPath, ['-e', 'setTimeout(() => {}, 1e5)']).pid);
  yield say(JSON.stringify(pids));

  if (script === 'block') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1e5);
  if (script === 'export') writeWholeFile(options.exports.vtu, endlessContent());
  if (script === 'throw') throw new RangeError('Scripted fault');
  if (script === 'grow') kept.push(Buffer.alloc(650e6, 1));
  for (let iteration = 0; script === 'iterate'; iteration++) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    yield { kind: 'iteration', step: 0, iteration, residual: 1 };
  }
  yield { kind: 'done', outcome: 'ok', seconds: noSeconds() };
});
