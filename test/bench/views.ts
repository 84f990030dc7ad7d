// The processor time and the size of the preview's views, for small and for very large results.
import { readFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { compile } from '../../server/language';
import { analyse } from '../../solver/analysis/analyse';
import { Recording } from '../../solver/views/recording';

const poisson = (domain, cells) => `physics diffusion
domain ${domain}
material unit { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }
mesh { cells = ${cells}; order = 1 }`;

const PROBLEMS = {
  'plate with a hole': readFileSync('examples/plate-with-hole.fep', 'utf8'),
  square: poisson('rectangle((0, 0), (1, 1))', 708),
  cube: poisson('box((0, 0, 0), (1, 1, 1))', 56),
};

function measure(name, recording, request) {
  const start = process.cpuUsage();
  const bytes = serialize(recording.view(request)).length;
  const { user, system } = process.cpuUsage(start);
  const milliseconds = String(Math.round((user + system) / 1000));
  console.log(`  ${name.padEnd(14)}${milliseconds.padStart(6)} ms  ${(bytes / 1e6).toFixed(1)} MB`);
}

for (const [name, text] of Object.entries(PROBLEMS)) {
  const { problem } = compile(text, { folder: '.' });
  const recording = new Recording(problem);
  const events = [
    ...analyse({ kind: 'solve', id: 1, problem, options: { threads: 1 } }, recording),
  ];
  const steps = events.filter(({ kind }) => kind === 'step');
  console.log(`${name}: ${steps.at(-1).step.elements} cells`);

  measure('model', recording, { kind: 'model' });
  const { fields, bounds } = recording.view({ kind: 'model' });
  const [subject, other] = fields.map(({ name }) => ({ step: steps.length - 1, field: name }));
  const along = (share) => bounds.high.map((high) => share * high);
  const plane = { normal: [0, 1, 0], offset: 0.47 };
  const window = { low: along(0.4), high: along(0.5) };
  measure('field', recording, { kind: 'surface', subject });
  measure('legend', recording, { kind: 'legend', subject });
  measure('another field', recording, { kind: 'surface', subject: other });
  if (problem.dimension === 3) measure('cut', recording, { kind: 'section', subject, plane });
  else measure('zoom', recording, { kind: 'surface', subject, window });
  measure('probe', recording, { kind: 'probe', subject, point: along(0.45) });
}
