import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Integrator } from '../../solver/discretisation/integration/integrator';
import { buildSpace } from '../../solver/elements/build-space';
import { withArena } from '../../solver/kernels/arena';
import { TRIANGLE } from '../../solver/mesh/cell-shapes';
import { constant, operation, product, sum, variable } from '../../solver/problem/algebra';
import { derivative } from '../../solver/problem/derivative';
import { evaluator } from '../../solver/problem/evaluate';
import { OPERATORS } from '../../solver/problem/operators';
import { gridMesh } from '../mesh/even-grid';

const [x, y] = [variable('x'), variable('y')];
const POINTS = [
  [0.25, 0.5],
  [0.125, 0.25],
  [0.5, 0.25],
];

/** The kernels' values of the expressions, a list for each point of a small grid. */
function sampled(expressions) {
  return withArena((arena) => {
    const space = buildSpace(gridMesh([-1, -1], [1, 1], [4, 4], TRIANGLE), 1, [], arena);
    const integrator = new Integrator(space, [], arena);
    const [group] = integrator.groupsIn({ regions: [0] });
    const samples = integrator.sample(group, expressions, 0, POINTS);
    const { length } = expressions;
    return Array.from({ length: samples.length / length }, (_, at) =>
      samples.subarray(length * at, length * (at + 1)),
    );
  });
}

/** What the kernels make of an expression, beside what the closures make of it. */
function bothWays(expression) {
  const evaluate = evaluator(expression);
  return sampled([x, y, expression]).map((sample) => ({
    kernel: sample[2],
    closure: evaluate(sample.subarray(0, 2)),
  }));
}

function expectAgreement(expression) {
  for (const { kernel, closure } of bothWays(expression)) {
    if (Number.isFinite(closure)) expect(kernel).toBeCloseTo(closure, 11);
    else expect(kernel).toBe(closure);
  }
}

function applied(operator, operands) {
  return operation(operator, ...operands.slice(0, OPERATORS[operator].length));
}

test.each(['exp', 'sin', 'cos'] as const)('%s keeps its digits at every size', (operator) => {
  const atQuarterTurns = product(Math.PI / 2, operation('floor', product(7, x)));
  const sizes = [1e-300, 1e-9, 0.4, 1, 3, 50, 699, 750, 9e5, 1e7, 1e15];
  // Sampled beside the result, so that both sides see the same argument to the last bit.
  for (const argument of [atQuarterTurns, ...sizes.map((size) => product(size, x))]) {
    for (const [given, result] of sampled([argument, operation(operator, argument)])) {
      const expected = Math[operator](given);
      if (result === expected) continue;
      expect(Math.abs(result / expected - 1), `at ${given}`).toBeLessThan(3 * Number.EPSILON);
    }
  }
});

test.each(Object.keys(OPERATORS))('the kernels compute %s as the closures do', (operator) => {
  const whole = [x, y].map((value) => operation('floor', product(3, value)));
  expectAgreement(applied(operator, [...whole, x]));
  if (operator !== 'noise') expectAgreement(applied(operator, [x, y, sum(x, y)]));
});

test('registers are shared out soundly, whatever subtrees an expression shares', () => {
  const operators = ['add', 'add', 'multiply', 'multiply', 'subtract', 'min', 'if', 'negate'];
  const steps = fc.array(fc.tuple(fc.constantFrom(...operators), fc.nat(), fc.nat(), fc.nat()), {
    minLength: 8,
    maxLength: 14,
  });
  const property = fc.property(steps, (recipe) => {
    const nodes = [x, y, constant(0.5)];
    for (const [operator, ...picks] of recipe) {
      const operands = picks.map((pick) => nodes[pick % nodes.length]);
      nodes.push(applied(operator, operands));
    }
    expectAgreement(sum(...nodes.slice(-3)));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each(Object.keys(OPERATORS))('the derivative of %s matches a difference quotient', (name) => {
  const expression = applied(name, [sum(product(x, x), 0.21), sum(product(0.7, x), 0.1), x]);
  const evaluate = evaluator(expression);
  const quotient = (evaluate([0.4 + 1e-6]) - evaluate([0.4 - 1e-6])) / 2e-6;
  expect(evaluator(derivative(expression, 'x'))([0.4])).toBeCloseTo(quotient, 7);
});
