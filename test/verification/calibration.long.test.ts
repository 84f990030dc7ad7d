import { expect, test } from 'vitest';
import { solve } from '../solve-text';
import { KNOWN_VALUES } from './known-values';

test('the bars hold the true values, and are not much wider than the errors', () => {
  const ratios = Object.values(KNOWN_VALUES).flatMap(({ text, reports, accuracies }) =>
    accuracies.flatMap((accuracy) => {
      const lines = reports.map(([expression], index) => `report r${index} = ${expression}`);
      const result = solve([text, `adapt { accuracy = ${accuracy} }`, ...lines].join('\n'));
      return reports.map(([expression, truth], index) => {
        const { components, error, verdict } = result.reports[`r${index}`];
        expect(verdict, expression).not.toBe('singular');
        const ratio = Math.abs(components[0] - truth) / error;
        if (ratio > 1) console.log(`Outside its bar: ${expression} at ${accuracy}`, ratio);
        expect(ratio, `${expression} at ${accuracy}`).toBeLessThan(3);
        return ratio;
      });
    }),
  );
  const inside = ratios.filter((ratio) => ratio <= 1).length;
  const median = ratios.sort((a, b) => a - b)[ratios.length >> 1];
  console.log('Error over bar', { values: ratios.length, inside, median, largest: ratios.at(-1) });
  expect(ratios.length).toBeGreaterThanOrEqual(90);
  expect(inside / ratios.length).toBeGreaterThanOrEqual(0.95);
  expect(median).toBeGreaterThanOrEqual(0.1);
}, 600_000);
