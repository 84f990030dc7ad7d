import { describe, expect, test } from 'vitest';
import { expectNear, run, solve } from '../solve-text';
import { ON_CUBE, ON_SQUARE, SINGULAR } from '../verification/manufactured';
import * as cases from './estimator-cases';

const effectivity = ({ estimate, trueError }) => estimate / trueError;

describe.each(['residual', 'recovery'])('estimator = %s', (estimator) => {
  const once = (problem, mesh) =>
    solve(`${problem}\nmesh { ${mesh} }\nadapt { estimator = ${estimator}; accuracy = 99.9 % }`)
      .last;

  test.each([
    ['a tensor and absorption', ON_SQUARE.diffusion, 'order = 3; cells = 6'],
    ['fluxes and transfer', ON_SQUARE.heat, 'order = 2; cells = 6; shape = quadrilateral'],
    ['elasticity', ON_SQUARE.plane_strain, 'order = 1; size = 0.15'],
    ['curved rollers', cases.SLIDING_RING, 'order = 2'],
    ['periodic faces', cases.PERIODIC, 'order = 2; cells = 8'],
    ['dominant absorption', cases.ABSORBING, 'order = 1; cells = 8'],
    ['a region with a prescribed value', cases.HELD_REGION, 'order = 1; cells = 8'],
    ['stretched cells', cases.ONE_WAY, 'order = 1; cells = (4, 64)'],
    ['a mesh without a free node', cases.ONE_WAY, 'order = 1; cells = 1'],
    ['tetrahedra', ON_CUBE.diffusion, 'order = 2; cells = 3'],
  ])('can be read as the error with %s', (_, problem, mesh) => {
    const ratio = effectivity(once(problem, mesh));
    expect(ratio).toBeGreaterThan(0.8);
    expect(ratio).toBeLessThan(estimator === 'residual' ? 1.6 : 2);
  });

  test('does not depend on the contrast between materials', () => {
    for (const contrast of [1e-8, 1, 1e8]) {
      expectNear(effectivity(once(cases.layers(contrast), 'order = 2; cells = 8')), 1, 0.1);
    }
  });

  test('is zero for a solution that the elements hold, with a kink between materials', () => {
    const problem = `${cases.SQUARE}
      material left { conductivity = 1 }
      material right in x > 0.5 { conductivity = 1000 }
      in domain { source = 2 }
      on x == 0 { u = 0 }
      solver { method = direct }`;
    expect(once(problem, 'order = 2; size = 0.3').estimate).toBeLessThan(1e-11);
  });

  test('sees prescribed values that vanish at all nodes', () => {
    const problem = `${cases.SQUARE}
      material m { conductivity = 1 }
      on boundary { u = x + sin(4*pi*x) * exp(-4*pi*y) / 10 }
      exact u = x + sin(4*pi*x) * exp(-4*pi*y) / 10`;
    expectNear(effectivity(once(problem, 'order = 1; cells = 4')), 1, 0.3);
  });

  test('refines a corner at the best rate, and stops near the accuracy', () => {
    const { steps, last } = solve(
      `${SINGULAR.corner}\nadapt { estimator = ${estimator}; accuracy = 0.2 % }`,
    );
    const early = steps.find(({ unknowns }) => unknowns > last.unknowns / 5);
    const rate =
      Math.log(early.trueError / last.trueError) / Math.log(last.unknowns / early.unknowns);
    expect(rate).toBeGreaterThan(0.9);
    expect(last.trueError).toBeLessThan(1.3 * 0.002);
  });
});

describe('a conductivity that jumps within a material', () => {
  const text = (estimator) => `adapt { estimator = ${estimator}; accuracy = 99.9 % }
    mesh { cells = 8 }\n${cases.layers(1e6, 'one')}`;

  test('is read from each side by the residual estimator', () => {
    expectNear(effectivity(solve(text('residual')).last), 1, 0.1);
  });

  test('is refused by recovery before solving', () => {
    expect(run(text('recovery'), { kind: 'inspect' }).findings).toMatchObject([
      { code: 'unmet-need', line: 1, message: expect.stringContaining('conductivity of left') },
    ]);
  });
});
