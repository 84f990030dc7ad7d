import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatJudgedReport, formatReport } from '../../server/runs/report-values';
import { formatRate, sparkline } from '../../server/runs/wording';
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

test('a report shows vectors and whole counts', () => {
  const unit = { name: 'kN' };
  expect(formatReport({ components: [-8.000001, 0.5], error: null }, unit)).toBe('(-8, 0.5) kN');
  expect(formatReport({ components: [1050625], error: null })).toBe('1050625');
});

test.each([
  [252.4812, 0.41, '252.5 ± 0.5'],
  [252.5001, 0.113, '252.50 ± 0.12'],
  [252.4812, 35, '250 ± 40'],
  [-0.0401925, 3.3e-6, '-0.040192 ± 4e-6'],
  [2.524812e8, 4.1e5, '2.525e8 ± 5e5'],
  [-3e-14, 4.1e-11, '0 ± 5e-11'],
  [-8.0000000012, 3e-9, '-8'],
  [1 / 3, 0, '0.33333'],
])('%d with a bar of %d has only the digits that the bar supports', (value, error, text) => {
  expect(formatReport({ components: [value], error })).toBe(text);
});

test('the bar that is shown covers the one that was computed', () => {
  const size = fc.double({ min: 1, max: 10, noNaN: true });
  const power = (min, max) => fc.integer({ min, max }).map((exponent) => 10 ** exponent);
  const property = fc.property(size, power(-12, 12), size, power(-4, 1), (a, scale, b, share) => {
    const [value, error] = [a * scale, b * scale * share];
    const [shown, bar] = formatReport({ components: [value], error })
      .split(' ± ')
      .map(Number);
    return Math.abs(shown - value) + error <= bar * (1 + 1e-6) && bar < 1.7 * error;
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a singular value says so', () => {
  const result = { components: [412.3456], error: null, verdict: 'singular' };
  expect(formatJudgedReport(result, { name: 'MPa' })).toBe('412 MPa (singular: no finite limit)');
});

test('CSV keeps text as text and numbers as numbers', () => {
  const row = ['=1+1', '@SUM(A1)', '-x', 'a,"b"', -1.5e-9, undefined, NaN];
  expect(toCsv([row])).toBe(`'=1+1,'@SUM(A1),'-x,"a,""b""",-1.5e-9,,\r\n`);
});
