import { expect, it } from 'vitest';
import { compile } from '../../server/language';
import { analyse } from '../../solver/analysis/analyse';
import { Recordings } from '../../solver/views/recordings';

const { problem } = compile(
  `physics diffusion
domain rectangle((-1, -1), (1, 1)) - rectangle((0, -1), (1, 0))
material unit { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }`,
  { folder: '.' },
);

/** Returns the last step. */
function solve(recordings, id, record = true) {
  const request = { kind: 'solve', id, problem, options: { threads: 1, record } };
  const events = [...analyse(request, recordings.record(request))];
  return events.filter(({ kind }) => kind === 'step').length - 1;
}

function refusal(recordings, run, step) {
  const view = { kind: 'legend', subject: { step, field: 'u' } };
  return recordings.answer({ kind: 'view', id: 1, run, view }).refusal;
}

it('keeps a run only if asked to, and only until it is forgotten', () => {
  const recordings = new Recordings();
  solve(recordings, 1, false);
  solve(recordings, 2);
  expect(refusal(recordings, 1, 0)).toMatch(/no longer kept/);
  expect(refusal(recordings, 2, 0)).toBeUndefined();
  recordings.forget(2);
  expect(refusal(recordings, 2, 0)).toMatch(/no longer kept/);
});

it('gives up early steps and older runs when memory is short, but never the newest result', () => {
  const recordings = new Recordings(1);
  const last = solve(recordings, 1);
  expect(refusal(recordings, 1, last - 1)).toMatch(/dropped to save memory/);
  expect(refusal(recordings, 1, last)).toBeUndefined();
  solve(recordings, 2);
  expect(refusal(recordings, 1, last)).toMatch(/dropped to save memory/);
  expect(refusal(recordings, 2, last)).toBeUndefined();
});
