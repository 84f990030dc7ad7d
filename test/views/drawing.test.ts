import { describe, expect, it } from 'vitest';
import { FROM_ABOVE, fitted, homeDirection, projection } from '../../solver/drawing/camera';
import { axisRange, sweepCharts } from '../../solver/drawing/charts';
import { ColourScale, DEFAULT_COLOURS, parseColour } from '../../solver/drawing/colours';
import { cornersOf } from '../../solver/drawing/space';
import { csvOf, sweepTable } from '../../solver/drawing/tables';
import { formatWithin, linearTicks, logarithmicTicks } from '../../solver/drawing/ticks';

it('puts ticks at round numbers', () => {
  expect(linearTicks(3, 252, 6)).toEqual([50, 100, 150, 200, 250]);
  expect(logarithmicTicks(1e-8, 1, 4)).toEqual([1e-8, 1e-6, 1e-4, 1e-2, 1]);
  expect(logarithmicTicks(180, 2400, 6)).toEqual([200, 500, 1000, 2000]);
});

it('gives close values enough digits to differ, and rounding noise none', () => {
  expect(formatWithin(293.15012, 0.001)).toBe('293.15012');
  expect(formatWithin(3e-17, 2)).toBe('0');
});

it('reads the colours of themes and of colour maps', () => {
  const colours = ['#1a9e8f', '#fff', 'rgba(1, 2, 3, 0.5)'].map(parseColour);
  expect(colours).toEqual([
    [26, 158, 143],
    [255, 255, 255],
    [1, 2, 3],
  ]);
});

describe('a colour scale', () => {
  const scale = (low, high, options = {}) =>
    new ColourScale(
      { min: { value: low }, max: { value: high }, range: [low, high] },
      { ...DEFAULT_COLOURS, ...options },
    );

  it('changes colour at round values only', () => {
    const banded = scale(3, 197, { hasBands: true });
    const colourOf = (value) => banded.colourAt(banded.shadeOf(value));
    expect(colourOf(40.1)).toBe(colourOf(49.9));
    expect(colourOf(49.9)).not.toBe(colourOf(50.1));
  });

  it("does not blow up the solver's noise in a constant field", () => {
    const constant = scale(80 - 1e-7, 80 + 1e-7);
    expect(constant.shadeOf(constant.low)).toBe(constant.shadeOf(constant.high));
  });

  it('says when a typed end cuts the field off, and refuses ends in the wrong order', () => {
    expect(scale(0, 10, { high: 4 }).overflows).toEqual([false, true]);
    expect(scale(0, 10, { high: -4 })).toMatchObject({ low: 0, high: 10 });
  });
});

it.each([FROM_ABOVE, homeDirection(3)])('fits a body between the margins', (direction) => {
  const box = { low: [1e3, 2, 0], high: [1e3 + 4, 3, 1] };
  const margins = { left: 10, right: 90, top: 0, bottom: 0 };
  const camera = fitted(direction, box, { width: 400, height: 900 }, margins);
  const across = cornersOf(box).map((corner) => projection(camera)(corner)[0]);
  expect(Math.min(...across)).toBeCloseTo(-190, 6);
  expect(Math.max(...across)).toBeCloseTo(110, 6);
});

describe('a sweep of two parameters', () => {
  const solved = (a, b, outcome = 'ok', verdict = 'converged') => ({
    ...{ values: [a, b], steps: [], outcome },
    reports: outcome === 'failed' ? undefined : [{ components: [a * b], verdict }],
  });
  const study = {
    parameters: [
      { name: 'a', unit: '' },
      { name: 'b', unit: 'mm' },
    ],
    reports: [{ name: 'area', unit: 'mm^2' }],
    cases: [
      solved(1, 5),
      solved(1, 3, 'ok', 'singular'),
      solved(2, 5, 'inaccurate'),
      solved(2, 3, 'failed'),
    ],
  };

  it('has a curve for each value of the first, without the numbers that cannot be trusted', () => {
    const [chart] = sweepCharts(study);
    expect(chart.series).toMatchObject([
      {
        label: 'a = 1',
        points: [
          [3, null],
          [5, 5],
        ],
      },
      {
        label: 'a = 2',
        points: [
          [3, null],
          [5, null],
        ],
      },
    ]);
    const [low, high] = axisRange(chart, 'y');
    expect(low < 5 && high > 5).toBe(true);
  });

  it('remarks on those numbers in its table', () => {
    expect(csvOf(sweepTable(study)).split('\r\n')).toEqual([
      'a,b [mm],area [mm^2],unknowns,estimate [%],remark',
      '1,5,5,,,',
      '1,3,3,,,area is singular',
      '2,5,10,,,accuracy not reached',
      '2,3,,,,the solve failed',
      '',
    ]);
  });
});
