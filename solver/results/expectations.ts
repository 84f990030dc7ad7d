import { distance, lengthOf } from '../elements/small-matrices';
import type { ExpectationResult } from '../problem/events';
import type { Expectation } from '../problem/problem';
import { formatPercent, formatQuantity } from '../problem/wording';
import { valueOf, type Answer } from './queries';

/** `temperatureRange` gives the span of the solution, which a temperature is measured against. */
export function checkExpectation(
  { test, shown }: Expectation,
  answers: Answer[],
  temperatureRange: () => number,
): ExpectationResult {
  const values = shown.map(({ label, components, unit }) => {
    const texts = components.map((part) => formatQuantity(valueOf(part, answers), unit, 7));
    return `${label} = ${texts.length === 1 ? texts[0] : `(${texts.join(', ')})`}`;
  });
  if (test.kind === 'condition') {
    const isDefined = shown.every(({ components }) =>
      components.every((part) => !Number.isNaN(valueOf(part, answers))),
    );
    return { passed: isDefined && valueOf(test.holds, answers) !== 0, detail: values.join(', ') };
  }

  const [actual, expected] = [test.actual, test.expected].map((side) =>
    side.map((component) => valueOf(component, answers)),
  );
  const miss = distance(actual, expected);
  const scale = test.isTemperature ? temperatureRange() : lengthOf(expected);
  const rounding = test.isTemperature ? 1e-12 * lengthOf(expected) : 0;
  const remark =
    scale > 0 || miss <= rounding
      ? `${formatPercent(miss <= rounding ? 0 : miss / scale)} off`
      : 'and no share of 0 allows for that: compare abs(...) with a bound';
  return {
    passed: miss <= test.tolerance * scale + rounding,
    detail: [...values, remark].join(', '),
  };
}
