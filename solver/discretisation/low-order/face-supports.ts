// The supports of an element whose unknowns are means over faces.
import { quadratureRule } from '../../elements/quadrature';
import { cellNumber, sidesOf } from '../../elements/sides';
import type { Arena } from '../../kernels/arena';
import { faceEvaluator } from '../../problem/evaluate';
import type { Expression } from '../../problem/expression';
import { ProblemError } from '../../problem/findings';
import { NodeConstraints, type Constraints } from '../supports/constraints';
import { placeIn } from '../model';
import type { CrouzeixRaviart } from './crouzeix-raviart';

/** Of the quadrature for the mean of a prescribed value over a face. */
const DEGREE = 9;

export interface FaceSupports extends Constraints {
  /** For each held face its patch, and what is prescribed of each component. */
  faces: Map<number, { patch: number; prescribed: (Expression | undefined)[] }>;
}

export function faceSupports(
  { model, mesh, cells, nodeCount }: CrouzeixRaviart,
  arena: Arena,
): FaceSupports {
  const { dimension } = mesh;
  const constraints = new NodeConstraints(new Int32Array(nodeCount), dimension);
  const faces: FaceSupports['faces'] = new Map();
  for (const { place, prescribed, slides, source } of model.supports.toReversed()) {
    if (!('patches' in place)) continue;
    const values = prescribed
      .slice(0, dimension)
      .map((value) => value && faceEvaluator(value, dimension));
    for (const side of sidesOf(mesh, place.patches)) {
      const { map, nodes } = cells[cellNumber(mesh, side)];
      const { normal, area, areaRatio } = map.face(side.face);
      const { points, weights } = quadratureRule(map.shape, DEGREE, side.face);
      const positions = points.map((point) => map.positionOf(point));
      values.forEach((value, axis) => {
        if (!value) return;
        const total = positions.reduce(
          (sum, position, at) => sum + weights[at] * value(position, normal),
          0,
        );
        if (!Number.isFinite(total)) {
          throw new ProblemError(
            'not-finite',
            `The prescribed value is ${total} near ${placeIn(model, positions[0])}.`,
            source,
          );
        }
        constraints.hold(
          nodes[side.face],
          normal.map((_, other) => Number(other === axis)),
          (total * areaRatio) / area,
        );
      });
      if (slides) constraints.hold(nodes[side.face], normal, 0);
      const later = faces.get(nodes[side.face])?.prescribed;
      faces.set(nodes[side.face], {
        patch: side.patch,
        prescribed: prescribed.map((value, axis) => later?.[axis] ?? value),
      });
    }
  }
  return { ...constraints.pack(arena), jumps: [], faces };
}
