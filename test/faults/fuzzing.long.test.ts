import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CUBES_INP, SQUARE_41, SQUARES_22 } from '../formats/samples';
import { scratchFolder } from '../formats/tools';
import { seededRandom } from '../mesh/checks';
import { damaged, example, tried } from './damaged-problems';

/** `attempt` gives the text and what came of it. Enough must get through, and enough must not. */
function expectNoFault(trials, attempt) {
  let sound = 0;
  for (let seed = 0; seed < trials; seed++) {
    const [text, { outcome, faults }] = attempt(seed);
    expect(faults, text).toEqual([]);
    if (outcome === 'ok') sound++;
  }
  expect(sound).toBeGreaterThan(0.1 * trials);
  expect(sound).toBeLessThan(0.9 * trials);
}

test.each([
  'plate-with-hole',
  'edge-crack',
  'fibre-composite',
  'critical-insulation',
  'heated-channel',
  'interior-layer',
  'post-in-channel',
  'rubber-bush',
  'saturated-ring',
  'scordelis-lo-roof',
  'pinched-hemisphere',
])('slips in %s lead to no fault of the language or the inspection', (name) => {
  expectNoFault(80, (seed) => {
    const text = damaged(example(name), seed);
    return [text, tried(text)];
  });
});

const folder = scratchFolder();
const ON_FILE = `physics diffusion
domain file("mesh.msh")
material a { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }
report total = integral(u)`;

test.each([SQUARES_22, SQUARE_41, CUBES_INP])(
  'a damaged mesh file is solved or refused (%#)',
  (sample) => {
    const words = sample.split(/(?<=[\s,])/);
    expectNoFault(200, (seed) => {
      const random = seededRandom(7919 * seed + 1);
      const pick = (list) => list[Math.floor(random() * list.length)];
      const number = () => pick(['0', '1', '2', '-1', '0.5', '1e-9', '1e9', '1e200', '1000000000']);
      const content = words
        .map((word) => (random() < 0.02 ? word.replace(/^[\d.]+/, number) : word))
        .join('');
      fs.writeFileSync(path.join(folder, `${seed}.msh`), content);
      return [content, tried(ON_FILE.replace('mesh.msh', `${seed}.msh`), 'solve', folder)];
    });
  },
);
