import { expect, test } from 'vitest';
import { TRIANGLE } from '../../solver/mesh/cell-shapes';
import { cellCount } from '../../solver/mesh/mesh';
import { refineRedGreen } from '../../solver/mesh/refinement/red-green';
import { expectNear, solve } from '../solve-text';
import { PERIODIC } from '../methods/estimator-cases';
import { expectBoxPatches, expectSound, seededRandom, volumeOf, worstShape } from './checks';
import { gridMesh } from './even-grid';

test('conforms, and keeps the shapes of one green cut however often it refines', () => {
  const random = seededRandom(1);
  let mesh = gridMesh([0, 0], [1, 1], [2, 2], TRIANGLE);
  for (let step = 0; step < 8; step++) {
    const times = new Uint8Array(cellCount(mesh));
    for (const count of [1, 1, 2]) times[Math.floor(random() * times.length)] = count;
    mesh = refineRedGreen(mesh, times).mesh;
    expectSound(mesh);
    expectBoxPatches(mesh);
    expectNear(volumeOf(mesh), 1, 1e-12);
    // Half of a right isosceles triangle, cut at a leg, has an eighth of the square of its hypotenuse.
    expect(worstShape(mesh)).toBeGreaterThan(1 / 8 - 1e-12);
  }
});

test('cuts periodic faces alike', () => {
  const { steps, last } = solve(`${PERIODIC}
    mesh { order = 1; size = 0.3 }
    adapt { refinement = red_green; marking = 0.4; accuracy = 12 % }`);
  expect(steps.length).toBeGreaterThan(3);
  expectNear(last.estimate, last.trueError, 0.25);
});
