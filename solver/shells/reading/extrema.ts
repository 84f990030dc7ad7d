// The largest value of an expression on a shell: the best samples, each improved by a search.
import { evenly } from '../../geometry/curves';
import type { Expression } from '../../problem/expression';
import { AXES } from '../surface/chart';
import { FACES, onFace } from '../surface/grid';
import { readerOf, sample, type Zone } from '../assembly/sampling';
import type { Spot } from '../model/selection';
import type { ShellField } from '../assembly/space';

export interface Peak extends Spot {
  value: number;
}

const STEPS = 3;
const CELLS_SEARCHED = 4;
const MOST_TRIALS = 400;

export function latticeOn({ face }: Zone, shares = evenly(STEPS)): number[][] {
  if (face !== undefined) return shares.map((share) => onFace(face, share));
  return shares.flatMap((t) => shares.map((s) => [s, t]));
}

/** A value that is not a number counts as the largest. The search ends at `resolution` of a cell. */
export function peakOf(
  field: ShellField,
  expression: Expression,
  zones: Zone[],
  resolution = 1e-4,
): Peak {
  const wanted = [expression];
  const starts = zones.flatMap((zone) => {
    const points = latticeOn(zone);
    const samples = sample(field, wanted, zone, points);
    return zone.cells.map((cell, index): Peak => {
      const own = samples.subarray(index * points.length, (index + 1) * points.length);
      const best = own.reduce((at, value, point) => (isHigher(value, own[at]) ? point : at), 0);
      return { cell, face: zone.face, local: points[best], value: own[best] };
    });
  });
  const undefinedPeak = starts.find(({ value }) => Number.isNaN(value));
  if (undefinedPeak) return undefinedPeak;
  return starts
    .sort((a, b) => b.value - a.value)
    .slice(0, CELLS_SEARCHED)
    .map((start) => climb(readerOf(field, expression, start.face), start, resolution))
    .reduce((best, peak) => (isHigher(peak.value, best.value) ? peak : best));
}

function isHigher(value: number, than: number): boolean {
  return value > than || Number.isNaN(value);
}

/** A compass search within the cell or along the face. */
function climb(read: (spot: Spot) => number, start: Peak, resolution: number): Peak {
  const axes = AXES.filter((axis) => start.face === undefined || axis !== FACES[start.face].axis);
  let best = start;
  let step = 0.5 / STEPS;
  for (let trials = 0; step > resolution && trials < MOST_TRIALS; trials += 4) {
    const before = best;
    for (const axis of axes) {
      for (const move of [-step, step]) {
        const share = Math.min(1, Math.max(0, best.local[axis] + move));
        if (share === best.local[axis]) continue;
        const next = { ...best, local: best.local.with(axis, share) };
        const value = read(next);
        if (isHigher(value, best.value)) best = { ...next, value };
      }
    }
    if (Number.isNaN(best.value)) break;
    if (best === before) step /= 2;
  }
  return best;
}
