// The unit cube laid onto a reference cell or one of its faces, by Duffy's map for each simplex.
import { faceTangents } from '../../elements/quadrature';
import { moved } from '../../elements/small-matrices';
import type { CellShape } from '../../mesh/cell-shapes';

interface Image {
  reference: number[];
  /** The stretch of the map there. Its mean over the cube is 1. */
  density: number;
}

export interface CubeMap {
  dimension: number;
  at(point: number[]): Image;
}

export function cubeOnto(shape: CellShape, face?: number): CubeMap {
  if (face === undefined) {
    return { dimension: shape.dimension, at: (point) => ontoSimplices(shape.factors, point) };
  }
  const corners = shape.faces[face];
  const factors = corners.length === 4 ? [1, 1] : [corners.length - 1];
  const tangents = faceTangents(shape, face);
  const at = (point: number[]): Image => {
    const { reference: onFace, density } = ontoSimplices(factors, point);
    const reference = onFace.reduce(
      (place, along, axis) => moved(place, along, tangents[axis]),
      shape.corners[corners[0]],
    );
    return { reference, density };
  };
  return { dimension: shape.dimension - 1, at };
}

function ontoSimplices(factors: number[], point: number[]): Image {
  const image: Image = { reference: [], density: 1 };
  for (const dimension of factors) {
    for (let axis = 0, left = 1; axis < dimension; axis++) {
      const share = point[image.reference.length];
      image.reference.push(left * share);
      image.density *= (axis + 1) * left;
      left *= 1 - share;
    }
  }
  return image;
}
