import type { CellShape } from '../mesh/cell-shapes';

export interface Rule {
  points: number[][];
  weights: number[];
}

/** All permutations of some barycentric coordinates, the last being what is left of 1. */
type Orbit = [share: number, ...coordinates: number[]];

const TETRAHEDRON_INNER = (5 - Math.sqrt(5)) / 20;

/** Symmetric rules with few points (Dunavant 1985, Keast 1986), by dimension and degree. */
const SYMMETRIC_RULES: Partial<Record<number, [degree: number, ...orbits: Orbit[]][]>> = {
  2: [
    [2, [1 / 3, 1 / 6, 1 / 6]],
    [
      4,
      [0.22338158967801147, 0.4459484909159649, 0.4459484909159649],
      [0.10995174365532187, 0.09157621350977074, 0.09157621350977074],
    ],
    [
      6,
      [0.11678627572637937, 0.24928674517091043, 0.24928674517091043],
      [0.05084490637020682, 0.06308901449150223, 0.06308901449150223],
      [0.08285107561837357, 0.05314504984481695, 0.3103524510337844],
    ],
  ],
  3: [
    [2, [1 / 4, TETRAHEDRON_INNER, TETRAHEDRON_INNER, TETRAHEDRON_INNER]],
    [
      5,
      [0.11268792571801585, 0.3108859192633006, 0.3108859192633006, 0.3108859192633006],
      [0.07349304311636196, 0.09273525031089122, 0.09273525031089122, 0.09273525031089122],
      [0.042546020777081466, 0.04550370412564965, 0.04550370412564965, 0.45449629587435036],
    ],
    [
      6,
      [0.03992275025816749, 0.21460287125915203, 0.21460287125915203, 0.21460287125915203],
      [0.010077211055320643, 0.04067395853461135, 0.04067395853461135, 0.04067395853461135],
      [0.05535718154365472, 0.3223378901422755, 0.3223378901422755, 0.3223378901422755],
      [27 / 560, 0.06366100187501753, 0.06366100187501753, 0.2696723314583158],
    ],
  ],
};

const rules = new Map<string, Rule>();

/**
 * Integrates polynomials of this degree (in each factor of the shape) exactly, over the reference
 * cell or, with the points in the cell's coordinates, over the reference shape of one face.
 */
export function quadratureRule(shape: CellShape, degree: number, face?: number): Rule {
  const key = `${shape.name} ${degree} ${face}`;
  let rule = rules.get(key);
  if (!rule) {
    rule = face === undefined ? productRule(shape.factors, degree) : faceRule(shape, face, degree);
    rules.set(key, rule);
  }
  return rule;
}

/** The edges of a face from its first corner, which span it. */
export function faceTangents(shape: CellShape, face: number): number[][] {
  const [origin, ...others] = shape.faces[face].map((corner) => shape.corners[corner]);
  const ends = others.length < 2 ? others : [others[0], others[others.length - 1]];
  return ends.map((end) => end.map((value, axis) => value - origin[axis]));
}

function faceRule(shape: CellShape, face: number, degree: number): Rule {
  const corners = shape.faces[face];
  if (corners.length === 1) return { points: [shape.corners[corners[0]]], weights: [1] };
  const factors = corners.length === 4 ? [1, 1] : [corners.length - 1];
  const { points, weights } = productRule(factors, degree);
  const tangents = faceTangents(shape, face);
  const place = (point: number[]): number[] =>
    shape.corners[corners[0]].map((origin, axis) =>
      point.reduce((value, along, index) => value + along * tangents[index][axis], origin),
    );
  return { points: points.map(place), weights };
}

function productRule(factors: number[], degree: number): Rule {
  return factors
    .map((dimension) => simplexRule(dimension, degree))
    .reduce((left, right) => ({
      points: left.points.flatMap((a) => right.points.map((b) => [...a, ...b])),
      weights: left.weights.flatMap((a) => right.weights.map((b) => a * b)),
    }));
}

function simplexRule(dimension: number, degree: number): Rule {
  const volume = dimension === 3 ? 1 / 6 : 1 / dimension;
  if (degree <= 1) {
    return { points: [new Array<number>(dimension).fill(1 / (dimension + 1))], weights: [volume] };
  }
  const symmetric = SYMMETRIC_RULES[dimension]?.find(([exactTo]) => exactTo >= degree);
  if (!symmetric) return collapsedRule(dimension, degree);

  const rule: Rule = { points: [], weights: [] };
  const [, ...orbits] = symmetric;
  for (const [share, ...coordinates] of orbits) {
    const last = coordinates.reduce((left, value) => left - value, 1);
    for (const point of distinctPermutations([...coordinates, last])) {
      rule.points.push(point.slice(1));
      rule.weights.push(share * volume);
    }
  }
  return rule;
}

function distinctPermutations(values: number[]): number[][] {
  if (values.length === 1) return [values];
  return values.flatMap((value, index) => {
    if (values.findIndex((other) => Math.abs(other - value) < 1e-12) < index) return [];
    return distinctPermutations(values.toSpliced(index, 1)).map((rest) => [value, ...rest]);
  });
}

/** A simplex is a stack of smaller ones that shrink towards its tip (Duffy's map). */
function collapsedRule(dimension: number, degree: number): Rule {
  const heights = gaussRule(Math.ceil((degree + dimension) / 2));
  if (dimension === 1) return heights;
  const base = simplexRule(dimension - 1, degree);
  const rule: Rule = { points: [], weights: [] };
  heights.points.forEach(([height], level) => {
    const scale = 1 - height;
    base.points.forEach((point, index) => {
      rule.points.push([...point.map((value) => value * scale), height]);
      rule.weights.push(heights.weights[level] * base.weights[index] * scale ** (dimension - 1));
    });
  });
  return rule;
}

/** Gauss-Legendre on [0, 1]: Newton's method for the roots of the Legendre polynomial. */
function gaussRule(count: number): Rule {
  const rule: Rule = { points: [], weights: [] };
  for (let index = 0; index < count; index++) {
    let root = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let round = 0; round < 6; round++) {
      const { value, slope } = legendre(count, root);
      root -= value / slope;
    }
    rule.points.push([(1 - root) / 2]);
    rule.weights.push(1 / ((1 - root * root) * legendre(count, root).slope ** 2));
  }
  return rule;
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let [previous, value] = [1, x];
  for (let n = 2; n <= degree; n++) {
    [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  }
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}
