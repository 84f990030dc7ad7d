// What each plot shows, whichever renderer draws it.
import type { Comparison } from '../problem/events';
import type { Legend, Model, Profile } from '../problem/views';
import { formatNumber, inUnit } from '../problem/wording';
import { SERIES_COLOURS } from './colours';
import { reportColumns, titleOf, type Study, type StudyCase } from './study';

export interface Chart {
  x: Axis;
  y: Axis;
  series: Series[];
}

export interface Axis {
  label: string;
  scale: 'linear' | 'logarithmic' | 'counting';
}

export interface Series {
  /** Series with a label are listed in a key if there are several. */
  label?: string;
  colour: string;
  style: 'line' | 'points' | 'faint' | 'dashed';
  /** Ascending in x. A null leaves a gap. */
  points: [number, number | null][];
}

function colour(index: number): string {
  return SERIES_COLOURS[index % SERIES_COLOURS.length];
}

function positive(value: number | undefined): number | null {
  return value !== undefined && value > 0 && value < Infinity ? value : null;
}

function finite(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

function residualPoints(residuals: number[]): Series['points'] {
  return residuals.map((residual, iteration) => [iteration, positive(residual)]);
}

const RESIDUAL_AXES = {
  x: { label: 'iteration', scale: 'counting' },
  y: { label: 'relative residual', scale: 'logarithmic' },
} as const;

const NEWTON_AXES = {
  x: { label: 'Newton step', scale: 'counting' },
  y: { label: 'relative defect', scale: 'logarithmic' },
} as const;

/** One curve a step. That of `step`, or else the newest, stands out. */
export function residualChart({ steps, residuals }: StudyCase, step?: number): Chart {
  const isNewton = steps[0]?.newton !== undefined;
  const curves = steps.map((step) => step.newton?.defects ?? step.residuals);
  if (residuals.length > 0 && !isNewton) curves.push(residuals);
  const chosen = step ?? curves.length - 1;
  const series = curves.map((curve, index): Series => ({
    colour: colour(0),
    style: index !== chosen ? 'faint' : curve.length > 40 ? 'line' : 'points',
    points: residualPoints(curve),
  }));
  return { ...(isNewton ? NEWTON_AXES : RESIDUAL_AXES), series };
}

export function estimateChart({ steps, accuracy }: StudyCase): Chart {
  const curve = (label: string, index: number, errors: (number | undefined)[]): Series => ({
    label,
    colour: colour(index),
    style: label === 'aim' ? 'dashed' : 'points',
    points: steps.map((step, at) => [step.unknowns, positive(100 * (errors[at] ?? NaN))]),
  });
  const estimates = steps.map((step) => step.estimate);
  const trueErrors = steps.map((step) => step.trueError);
  const aims = steps.map(() => accuracy);
  const series = [curve('estimate', 0, estimates)];
  if (steps[0]?.trueError !== undefined) series.push(curve('true error', 1, trueErrors));
  if (accuracy !== undefined && steps.length > 1) series.push(curve('aim', 2, aims));
  return {
    x: { label: 'unknowns', scale: 'logarithmic' },
    y: { label: 'error in energy [%]', scale: 'logarithmic' },
    series,
  };
}

export function comparisonChart(comparisons: Comparison[]): Chart {
  const series = comparisons.map(({ name, residuals }, index): Series => ({
    label: name,
    colour: colour(index),
    style: 'line',
    points: residualPoints(residuals),
  }));
  return { ...RESIDUAL_AXES, series };
}

/**
 * Each report over the last parameter, with a curve for each combination of the others. A value
 * that is not sound leaves a gap.
 */
export function sweepCharts(study: Study): Chart[] {
  const { parameters, cases } = study;
  const last = parameters.length - 1;
  const families = cases.map(({ values }) =>
    parameters
      .slice(0, last)
      .map(({ name, unit }, index) => `${name} = ${formatNumber(values[index])} ${unit}`.trimEnd())
      .join(', '),
  );
  return reportColumns(study).map((column) => ({
    x: { label: titleOf(parameters[last]), scale: 'linear' },
    y: { label: titleOf(column), scale: 'linear' },
    series: [...new Set(families)].map((family, index) => ({
      label: family || undefined,
      colour: colour(index),
      style: 'points',
      points: cases
        .flatMap(({ values }, at): Series['points'] => {
          const value = column.isSound[at] ? finite(column.values[at]) : null;
          return families[at] === family ? [[values[last], value]] : [];
        })
        .sort((a, b) => a[0] - b[0]),
    })),
  }));
}

export function profileChart(
  profile: Profile,
  legend: Legend,
  { dimension, lengthUnit }: Model,
): Chart {
  const points = profile.distances.map((distance, index): Series['points'][number] => [
    inUnit(distance, lengthUnit),
    finite(profile.values[index]),
  ]);
  return {
    x: {
      label: titleOf({ name: dimension === 1 ? 'x' : 'distance', unit: lengthUnit?.name ?? '' }),
      scale: 'linear',
    },
    y: { label: titleOf({ name: legend.field, unit: legend.unit }), scale: 'linear' },
    series: [{ colour: colour(0), style: 'line', points }],
  };
}

/** The ends of an axis: around all values, and apart even if those are all alike. */
export function axisRange(chart: Chart, name: 'x' | 'y'): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const [x, y] of chart.series.flatMap((series) => series.points)) {
    const value = name === 'x' ? x : y;
    if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  const { scale } = chart[name];
  if (low > high) return scale === 'logarithmic' ? [0.1, 10] : [0, 1];
  if (scale === 'counting') return [0, Math.max(high, 1)];
  if (scale === 'logarithmic') {
    const room = Math.max(1.2, (high / low) ** 0.05);
    return [low / room, high * room];
  }
  const isConstant = high - low <= 1e-7 * Math.abs(high);
  const room = isConstant ? 0.01 * Math.abs(high) || 1 : (name === 'y' ? 0.06 : 0) * (high - low);
  return [low - room, high + room];
}
