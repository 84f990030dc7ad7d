import { expect, test } from 'vitest';
import { formatRate, formatReport, sparkline } from '../../server/runs/wording';
import { toCsv } from '../../solver/problem/csv';

const geometric = (rate, iterations) => Array.from({ length: iterations + 1 }, (_, k) => rate ** k);

test('the rate is the geometric mean, and never rounds up to a stall', () => {
  expect(formatRate([1, 0.5, 0.01])).toBe('0.1');
  expect(formatRate(geometric(0.9987, 100))).toBe('0.9987');
  expect(formatRate([1])).toBeUndefined();
  expect(formatRate([0, 0])).toBeUndefined();
});

test('a sparkline falls with the residual, and stays level in a stall', () => {
  expect(sparkline(geometric(0.1, 7))).toBe('█▇▆▅▄▃▂▁');
  expect(sparkline(geometric(0.9999, 1000))).toBe('██████████');
  expect(sparkline([1, 0])).toBe('█▁');
});

test('a report shows vectors, error bars and whole counts', () => {
  const unit = { name: 'kN' };
  expect(formatReport({ components: [-8.000001, 0.5], error: null }, unit)).toBe('(-8, 0.5) kN');
  expect(formatReport({ components: [252.4812], error: 0.2 }, unit)).toBe('252.48 ± 0.2 kN');
  expect(formatReport({ components: [1050625], error: null })).toBe('1050625');
});

test('CSV keeps text as text and numbers as numbers', () => {
  const row = ['=1+1', '@SUM(A1)', '-x', 'a,"b"', -1.5e-9, undefined, NaN];
  expect(toCsv([row])).toBe(`'=1+1,'@SUM(A1),'-x,"a,""b""",-1.5e-9,,\r\n`);
});
