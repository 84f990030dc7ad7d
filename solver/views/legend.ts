// What holds for a field over the whole body.
import { length } from '../drawing/space';
import { roundStep } from '../drawing/ticks';
import { cellCount } from '../mesh/mesh';
import { ERROR_FIELD, type Extreme, type Legend } from '../problem/views';
import { latticeOf } from './lattice';
import { sizeOf, wholeCells } from './pieces';
import { DISPLACEMENT, displacementAt, VALUE, type FieldSampler } from './sampler';

const MOST_SURVEYED_CELLS = 4000;
/** A spike takes up less than this share of the body, … */
const SPIKE_SHARE = 0.005;
/** … and stands this many times higher than all the rest. */
const SPIKE_HEIGHT = 4;
/** A logarithmic scale spans no more than this factor. */
const MOST_CONTRAST = 1e4;

interface Survey {
  /** Ascending. */
  samples: { value: number; volume: number }[];
  largestDisplacement: number;
}

export function legendOf(sampler: FieldSampler): Legend {
  const { name: field, unit } = sampler.field;
  const [min, max] = (['min', 'max'] as const).map((kind) => extremeOf(sampler, kind));
  const { samples, largestDisplacement } = survey(sampler);
  const isLogarithmic = field === ERROR_FIELD;
  const range: Legend['range'] = isLogarithmic
    ? [Math.max(min.value, max.value / MOST_CONTRAST), max.value]
    : withoutSpikes(samples, min.value, max.value);
  const legend = { field, unit: unit?.name ?? '', min, max, range, isLogarithmic };
  return sampler.width > DISPLACEMENT ? { ...legend, largestDisplacement } : legend;
}

function extremeOf(sampler: FieldSampler, kind: 'min' | 'max'): Extreme {
  const { value, at } = sampler.extremum(kind);
  const displacement = displacementAt(sampler.atPoints([at]), 0);
  return { value, at, displacement };
}

/** Samples evenly many of the cells. */
function survey(sampler: FieldSampler): Survey {
  const { mesh } = sampler;
  const stride = Math.ceil(cellCount(mesh) / MOST_SURVEYED_CELLS);
  const found: Survey = { samples: [], largestDisplacement: 0 };
  for (const batch of wholeCells(mesh)) {
    const cells = batch.cells.filter((cell) => cell % stride === 0);
    const { shape } = mesh.blocks[batch.block];
    const { points } = latticeOf(shape, cellCount(mesh) < 200 ? 4 : 1);
    const samples = sampler.inCells(batch.block, cells, points);
    const volumes = cells.map((cell) => sizeOf(mesh, batch, cell) ** shape.dimension);
    samples[VALUE].forEach((value, index) => {
      found.samples.push({ value, volume: volumes[Math.floor(index / points.length)] });
      const displacement = length(displacementAt(samples, index));
      found.largestDisplacement = Math.max(found.largestDisplacement, displacement);
    });
  }
  found.samples.sort((a, b) => a.value - b.value);
  return found;
}

function withoutSpikes(samples: Survey['samples'], min: number, max: number): Legend['range'] {
  const spike = SPIKE_SHARE * samples.reduce((total, { volume }) => total + volume, 0);
  const [low, high] = [samples, samples.toReversed()].map((ordered) => {
    let volume = 0;
    return ordered.find((sample) => (volume += sample.volume) > spike)?.value ?? NaN;
  });
  const span = high - low;
  // Where the rest of the body is all alike, the spike is all there is to see.
  if (!(span > 1e-6 * (max - min))) return [min, max];
  const step = roundStep(span, 10);
  return [
    high - min > SPIKE_HEIGHT * span ? step * Math.floor(low / step) : min,
    max - low > SPIKE_HEIGHT * span ? step * Math.ceil(high / step) : max,
  ];
}
