// The ranges of effectivity that docs/refinement.md states.
import { describe, expect, test } from 'vitest';
import { solve } from '../solve-text';
import { CURVED, ON_CUBE, ON_SQUARE, SINGULAR } from '../verification/manufactured';
import * as cases from './estimator-cases';

const ANY = '99.9 %';
const onGrids = (problems, shapes, cells) =>
  Object.values(problems).flatMap((problem) =>
    shapes.map((shape) => [problem, `cells = ${cells}; shape = ${shape}`, ANY]),
  );

/** The problems, each with its mesh and accuracy, and the range for each estimator. */
const FAMILIES = {
  'smooth, plane': {
    problems: onGrids(ON_SQUARE, ['triangle', 'quadrilateral'], 8),
    residual: [0.9, 1.5],
    recovery: [0.9, 1.1],
  },
  'smooth, solid': {
    problems: onGrids(ON_CUBE, ['tetrahedron', 'hexahedron', 'prism'], 3),
    residual: [0.85, 1.6],
    recovery: [0.85, 1.3],
  },
  curved: {
    problems: [CURVED.annulus, CURVED.ring, cases.SPHERE, cases.SLIDING_RING].map((problem) => [
      problem,
      '',
      ANY,
    ]),
    residual: [0.85, 1.5],
    recovery: [0.9, 2],
  },
  'corner and crack': {
    problems: Object.values(SINGULAR).map((problem) => [problem, '', '2 %']),
    residual: [0.6, 1],
    recovery: [0.95, 1.4],
  },
  layers: {
    problems: [1e-8, 1e8].map((contrast) => [cases.layers(contrast), 'cells = 8', ANY]),
    residual: [0.9, 1.05],
    recovery: [0.9, 1.05],
  },
  checkerboard: {
    problems: [[cases.KELLOGG([0, 0]), '', '10 %']],
    residual: [0.6, 0.9],
    recovery: [0.6, 0.9],
  },
};

describe.each(Object.entries(FAMILIES))('%s', (name, { problems, ...ranges }) => {
  test.each(Object.entries(ranges))('%s stays within %j', (estimator, [low, high]) => {
    const ratios = problems.flatMap(([problem, mesh, accuracy]) =>
      [1, 2, 3].map((order) => {
        const { last } = solve(`${problem}\nmesh { order = ${order}; ${mesh} }
          adapt { estimator = ${estimator}; accuracy = ${accuracy} }`);
        // Quadrature misses much of so singular an error, but the energy shows it.
        const error =
          name === 'checkerboard'
            ? Math.sqrt(last.energy / cases.KELLOGG_ENERGY - 1)
            : last.trueError;
        return last.estimate / error;
      }),
    );
    expect(Math.min(...ratios)).toBeGreaterThan(low);
    expect(Math.max(...ratios)).toBeLessThan(high);
  });
});
