import { expect, test } from 'vitest';
import { withArena } from '../../solver/kernels/arena';
import { multiply, transpose } from '../../solver/linalg/block-matrix';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { dot as dotOfVectors } from '../../solver/linalg/vectors';
import { difference, dot, product, sum } from '../../solver/problem/algebra';
import { derivative } from '../../solver/problem/derivative';
import { evaluator } from '../../solver/problem/evaluate';
import { PARAMETERS } from '../../solver/problem/expression';
import { BFS, ordersOf } from '../../solver/shells/assembly/elements';
import { JETS } from '../../solver/shells/model/koiter';
import { ShellSpace } from '../../solver/shells/assembly/space';
import { assembleStiffness } from '../../solver/shells/assembly/stiffness';
import { interpolation, transferred } from '../../solver/shells/multilevel/transfer';
import { expectNear } from '../solve-text';
import {
  arch,
  largestEigenvalue,
  onLevel,
  pipe,
  plate,
  randomLoad,
  spaceOf,
  withPreconditioner,
} from './cases';

function differentiated(expression, orders) {
  const names = orders.flatMap((order, axis) => new Array(order).fill(PARAMETERS[axis]));
  return names.reduce((slope, name) => derivative(slope, name), expression);
}

function levelsOf(...lines) {
  const fine = spaceOf(...lines);
  return [new ShellSpace(fine.model, fine.grid.onLevel(fine.grid.finestLevel - 1), BFS), fine];
}

test('a rigid motion strains a skew surface nowhere', () => {
  const { kinematics, surface } = spaceOf(`physics shell
    material m { young = 1; poisson = 0.3 }
    shell s(a in 0 .. 1, b in 0 .. 1) {
      surface = (a + 0.3 * b, b + 0.1 * a^2, 0.7 * a * b + sin(a) + 0.2 * b^3); thickness = 0.01
    }`).model;
  const { position } = surface.chart;
  const [shift, turn] = [
    [0.3, -0.8, 0.5],
    [0.7, 0.2, -0.9],
  ];
  const motion = shift.map((step, axis) => {
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    return sum(step, difference(product(turn[i], position[j]), product(turn[j], position[i])));
  });
  const jets = JETS.map(({ component, orders }) =>
    differentiated(dot(motion, kinematics.measures[component]), orders),
  );
  for (const strain of [...kinematics.stretching, ...kinematics.bending]) {
    const read = evaluator(dot(strain, jets), PARAMETERS);
    for (const point of [
      [0.1, 0.2],
      [0.9, 0.4],
      [0.5, 1],
    ])
      expect(Math.abs(read(point))).toBeLessThan(1e-12);
  }
});

test('prolongation reproduces a bicubic', () => {
  const cubics = [
    [(a) => 1 - 2 * a + 3 * a ** 2 + a ** 3, (a) => -2 + 6 * a + 3 * a ** 2],
    [(b) => 2 + b - b ** 2 + 4 * b ** 3, (b) => 1 - 2 * b + 12 * b ** 2],
  ];
  const bicubicOn = (space) =>
    Float64Array.from({ length: space.size }, (_, unknown) => {
      const node = Math.floor(unknown / 3);
      const [a, b] = space.grid.pointAt(space.grid.siteOfVertex(space.vertexOf(node)));
      const [i, j] = ordersOf(space.kindOf(node));
      return (1 + (unknown % 3)) * cubics[0][i](a) * cubics[1][j](b);
    });
  const [coarse, fine] = levelsOf(plate('rectangle((0, 0), (3, 1))'), onLevel(1, [2, 3]));
  const expected = bicubicOn(fine);
  transferred({ space: coarse, values: bicubicOn(coarse) }, fine).forEach((value, unknown) =>
    expect(value).toBeCloseTo(expected[unknown], 9),
  );
});

test.each([
  ['a plate', plate()],
  [
    'a plate with a stiffer quarter',
    `${plate()}\nmaterial hard in a < 0.5 and b < 0.5 { young = 1e8; poisson = 0.1 }`,
  ],
])('on %s the coarse matrix is the Galerkin product', (_name, text) => {
  const [coarse, fine] = levelsOf(text, onLevel(1, [2, 2]));
  withArena((arena) => {
    const upwards = interpolation(coarse, fine, arena);
    const downwards = transpose(upwards, arena);
    const [small, large] = [coarse, fine].map((space) =>
      matrixOperator(assembleStiffness(space, arena)),
    );
    const [unit, direct, restricted] = [0, 1, 2].map(() => arena.reals(coarse.size));
    const [lifted, image] = [0, 1].map(() => arena.reals(fine.size));
    for (let column = 0; column < coarse.size; column++) {
      unit.fill(0)[column] = 1;
      small.apply(unit, direct);
      multiply(upwards, unit, 'set', lifted);
      large.apply(lifted, image);
      multiply(downwards, image, 'set', restricted);
      const miss = Math.max(...direct.map((entry, row) => Math.abs(entry - restricted[row])));
      expect(miss).toBeLessThan(1e-11 * direct[column]);
    }
  });
});

test.each(
  ['bfs', 'adini'].flatMap((element) => ['mds', 'bpx', 'multigrid'].map((name) => [name, element])),
)('%s is symmetric and positive for %s', (name, element) => {
  withPreconditioner(
    [pipe(1), onLevel(2, [1, 1], element)],
    name,
    (system, preconditioner, arena) => {
      const [x, y] = [1, 2].map((seed) => randomLoad(system, seed, arena));
      const [imageOfX, imageOfY] = [x, y].map((load) => {
        const image = arena.reals(load.length);
        preconditioner.apply(load, image);
        return image;
      });
      expectNear(dotOfVectors(y, imageOfX), dotOfVectors(x, imageOfY), 1e-9);
      expect(dotOfVectors(x, imageOfX)).toBeGreaterThan(0);
    },
  );
});

test('mds has the largest eigenvalue that Thess gives for the arch', () => {
  expectNear(largestEigenvalue([arch(), onLevel(2)], 'mds'), 6.06, 0.01);
});
