// Makes the lines that a periodic shift maps on each other end alike, and pairs them.
import { closestOn } from '../../geometry/arrangement';
import { distance, moved, scaled, type Vector } from '../../geometry/vector';
import type { Problem } from '../../problem/problem';
import { numbersOf } from '../../problem/settings';
import type { Point } from '../../problem/shapes';
import { type Classifier, NO_KIND } from '../selection/classifier';
import type { Layout, WalledLine } from './layout';

/** The lines of one periodic condition, and its shift in one of the two senses. */
interface Tie {
  lines: WalledLine[];
  shift: Vector;
}

/** A shift along the layers' axis needs nothing: all levels have the same triangles. */
function tiesOf({ conditions }: Problem, layout: Layout, classifier: Classifier): Tie[] {
  const { frame } = layout;
  return conditions.flatMap((condition) => {
    if (condition.kind !== 'on' || !condition.settings.periodic) return [];
    const vector = numbersOf(condition.settings.periodic);
    const shift = frame.flatten(vector);
    const { tolerance } = classifier.scene;
    if (Math.abs(frame.heightOf(vector)) > tolerance || Math.hypot(...shift) <= tolerance)
      return [];
    const isTaken = (kind: number): boolean =>
      kind !== NO_KIND && classifier.faceKinds[kind].selections.includes(condition.selection);
    const lines = layout.lines.filter(({ walls }) => walls.flat().some(isTaken));
    return [1, -1].map((sense) => ({ lines, shift: scaled(shift, sense) }));
  });
}

function holds(line: WalledLine, point: Vector, tolerance: number): boolean {
  return distance(closestOn(line, point), point) <= tolerance;
}

/** The images of nodes that fall within a line, which must be cut there. */
export function missingImages(problem: Problem, layout: Layout, classifier: Classifier): Point[] {
  const { nodes, frame, heights } = layout;
  const tolerance = 4 * classifier.scene.tolerance;
  return tiesOf(problem, layout, classifier).flatMap(({ lines, shift }) => {
    const ends = [...new Set(lines.flatMap(({ start, end }) => [nodes[start], nodes[end]]))];
    return ends
      .map((end) => moved(end, shift))
      .filter((image) => lines.some((line) => holds(line, image, tolerance)))
      .filter((image) => ends.every((end) => distance(end, image) > tolerance))
      .map((image) => frame.lift(image, heights[0]));
  });
}

export function pairImages(problem: Problem, layout: Layout, classifier: Classifier): void {
  const tolerance = 4 * classifier.scene.tolerance;
  const endsOf = ({ start, end }: WalledLine): Vector[] => [layout.nodes[start], layout.nodes[end]];
  for (const { lines, shift } of tiesOf(problem, layout, classifier)) {
    for (const line of lines) {
      const middle = moved(line.curve.at((line.from + line.to) / 2), shift);
      const ends = endsOf(line).map((end) => moved(end, shift));
      const image = lines.find(
        (other) =>
          holds(other, middle, tolerance) &&
          endsOf(other).every((end) => ends.some((own) => distance(own, end) <= tolerance)),
      );
      if (image) line.images.push({ line: image, shift });
    }
  }
}
