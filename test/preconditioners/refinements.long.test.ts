import { expect, test } from 'vitest';
import { solve } from '../solve-text';

const DIFFUSION = `physics diffusion
  material a { conductivity = 1 }
  in domain { source = 1 }
  on x == 0 { u = 0 }`;
const ELASTICITY = `physics elasticity
  material a { young = 1000; poisson = 0.3 }
  in domain { force = (0, 0, -1) }
  on x == 0 { fixed }`;
const CUBE = 'box((0, 0, 0), (1, 1, 1))';
const NOTCHED = `${CUBE} - box((0.5, 0.5, 0.5), (1, 1, 1))`;
const DRILLED = `${CUBE} - cylinder((0.5, 0.5, -1), (0.5, 0.5, 2), 0.25)`;

test.each([
  ['diffusion in a cube', DIFFUSION, CUBE, 'cells = 4; order = 1'],
  ['diffusion in a notched cube', DIFFUSION, NOTCHED, 'size = 0.5'],
  ['diffusion in a drilled cube', DIFFUSION, DRILLED, 'size = 0.5'],
  ['elasticity in a cube', ELASTICITY, CUBE, 'cells = 2'],
  ['elasticity in a notched cube', ELASTICITY, NOTCHED, 'size = 0.5'],
])('%s takes at most 3 more iterations over three refinements', (name, physics, domain, mesh) => {
  const steps = [0, 1, 2, 3].map(
    (refine) => solve(`${physics}\ndomain ${domain}\nmesh { ${mesh}; refine = ${refine} }`).last,
  );
  console.log(name, steps.map((step) => `${step.iterations} (${step.unknowns})`).join(', '));
  const counts = steps.map(({ iterations }) => iterations);
  expect(Math.max(...counts) - counts[0]).toBeLessThanOrEqual(3);
});
