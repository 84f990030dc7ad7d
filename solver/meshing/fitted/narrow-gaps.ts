// Tells why triangles crowd in a place, and whether there is any hope of finishing.
import { closestOn, parameterOn } from '../../geometry/arrangement';
import { cross, distance, minus, moved, type Vector } from '../../geometry/vector';
import { type Line, OUTSIDE } from '../triangles/outline';

export interface Gap {
  line: Line;
  /** On the line. */
  place: Vector;
  /** The way from there to the closest other line. */
  width: number;
  isInBody: boolean;
}

/** The gap beside the line that is closest to a point. */
export function gapNear(point: Vector, lines: Line[]): Gap {
  const line = closestLine(point, lines);
  const place = closestOn(line, point);
  const others = lines.filter((other) => other !== line);
  const across = others.length > 0 ? closestOn(closestLine(place, others), place) : point;
  const isLeft = cross(line.curve.tangent(parameterOn(line, place)), minus(across, place)) > 0;
  const isInBody = line.zones[isLeft ? 0 : 1] !== OUTSIDE;
  return { line, place, width: distance(place, across), isInBody };
}

function closestLine(point: Vector, lines: Line[]): Line {
  const gaps = lines.map((line) => distance(closestOn(line, point), point));
  return lines[gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0)];
}

/** Whether a gap stays narrow for so long that it needs more triangles than these, one a width. */
export function needsMoreThan(triangles: number, gap: Gap, lines: Line[]): boolean {
  const { line, place, width, isInBody } = gap;
  const heading = line.curve.tangent(parameterOn(line, place));
  const isNarrowAt = (way: number): boolean => {
    const ahead = gapNear(closestOn(line, moved(place, heading, way)), lines);
    const hasComeFar = distance(ahead.place, place) > 0.7 * Math.abs(way);
    return hasComeFar && ahead.isInBody && ahead.width < 1.2 * width;
  };
  const length = 2 * triangles * width;
  return isInBody && [length, -length].some((way) => isNarrowAt(way) && isNarrowAt(way / 2));
}
