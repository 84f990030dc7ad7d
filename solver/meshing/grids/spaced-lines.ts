// Grid lines whose spacing is a formula.
import { evaluator } from '../../problem/evaluate';
import { COORDINATES, nodesOf, type Expression } from '../../problem/expression';
import { ProblemError } from '../../problem/findings';
import type { Choice, SettingValue } from '../../problem/settings';

export const SPACED: Choice = {
  name: 'spaced',
  help: 'The widths of the cells are in proportion to a formula.',
  options: [
    {
      name: 'width',
      type: { kind: 'vector', unit: '1', varies: true },
      help: 'For each axis a positive formula of that coordinate, taken at the middles of equal cells.',
      required: true,
    },
  ],
};

/** The lines along one axis, from `low` to `high`. */
export function spacedLines(
  grading: SettingValue,
  axis: number,
  [low, high]: [number, number],
  count: number,
): number[] {
  const name = COORDINATES[axis];
  const { width } = grading.options ?? {};
  const unsuitable = (message: string): ProblemError =>
    new ProblemError('unsuitable-mesh', message, (width ?? grading).source);
  if (!width) throw unsuitable('spaced needs the widths, as in spaced { width = (1 + x, 1) }.');
  const formula = width.components[axis];
  const isForeign = (node: Expression): boolean =>
    node.kind === 'random' || (node.kind === 'variable' && node.name !== name);
  if (nodesOf([formula]).some(isForeign)) {
    throw unsuitable(`The width along ${name} may depend on ${name} alone.`);
  }

  const widthAt = evaluator(formula, [name]);
  const sums = [0];
  for (let cell = 0; cell < count; cell++) {
    const own = widthAt([low + ((cell + 0.5) / count) * (high - low)]);
    if (!(own > 0 && own < Infinity)) {
      throw unsuitable(`The width along ${name} must be positive and finite in every cell.`);
    }
    sums.push(sums[cell] + own);
  }
  return sums.map((sum, line) => (line < count ? low + (sum / sums[count]) * (high - low) : high));
}
