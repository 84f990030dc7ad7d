// Solves a text in this process, and measures the surfaces drawn of it.
import { expect } from 'vitest';
import { compile } from '../../server/language';
import { analyse } from '../../solver/analysis/analyse';
import { cross, distance, length, minus, plus, vectorAt } from '../../solver/drawing/space';
import { Recording } from '../../solver/views/recording';

export function recorded(text, kind = 'solve') {
  const compilation = compile(text, { folder: '.' });
  expect(compilation.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { problem } = compilation;
  const recording = new Recording(problem);
  const events = [...analyse({ kind, id: 1, problem, options: { threads: 1 } }, recording)];
  const steps = events.filter((event) => event.kind === 'step').map((event) => event.step);
  return {
    steps,
    reports: events.findLast((event) => event.kind === 'results')?.results.reports,
    view: (request) => recording.view(request),
    last: (field) => ({ step: steps.length - 1, field }),
    textOf({ source }) {
      const { start, end } = compilation.rangeOf(source);
      return text.slice(start, end);
    },
  };
}

export function placeOf(surface, point) {
  return plus(surface.origin, vectorAt(surface.positions, point));
}

export function groupsOf(indices, size) {
  return Array.from({ length: indices.length / size }, (_, group) => [
    ...indices.subarray(size * group, size * (group + 1)),
  ]);
}

export function areaOf(surface, isCounted = () => true) {
  return groupsOf(surface.triangles, 3)
    .filter(([first]) => isCounted(first))
    .map((corners) => corners.map((corner) => placeOf(surface, corner)))
    .reduce((area, [a, b, c]) => area + length(cross(minus(b, a), minus(c, a))) / 2, 0);
}

export function lengthOf(surface, pairs) {
  return pairs.reduce((sum, [a, b]) => sum + distance(placeOf(surface, a), placeOf(surface, b)), 0);
}

/** The largest miss of the drawn field, in the middle of the triangles, where it is interpolated. */
export function largestMiss(surface, exact) {
  return groupsOf(surface.triangles, 3).reduce((miss, corners) => {
    const middle = corners.reduce((sum, at) => plus(sum, placeOf(surface, at), 1 / 3), [0, 0, 0]);
    const drawn = corners.reduce((sum, at) => sum + surface.values[at] / 3, 0);
    return Math.max(miss, Math.abs(drawn - exact(...middle)));
  }, 0);
}
