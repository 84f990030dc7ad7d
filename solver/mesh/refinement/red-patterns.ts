// How red refinement cuts each reference cell.
import { type CellShape, TETRAHEDRON } from '../cell-shapes';

/**
 * The nodes of a cell are its corners, then the middles of its edges, of its four-cornered faces
 * in space, and of the cell itself if it is a square or a cube.
 */
export interface RedPattern {
  /** The corners of all children in turn, as nodes. */
  nodes: Int32Array;
  /** For the faces of all children in turn, the face of the parent that they lie in, or -1. */
  parentFaces: Int32Array;
}

/**
 * The children of the unit simplices. A corner of a child is the middle of two corners.
 *
 * These tetrahedra cut the inner octahedron from 02 to 13, as in Freudenthal's subdivision. They
 * are listed so that cutting them likewise continues it, and all are positively oriented.
 */
const SIMPLEX_CHILDREN: Record<number, string[]> = {
  1: ['00 01', '01 11'],
  2: ['00 01 02', '01 11 12', '12 02 01', '02 12 22'],
  3: [
    '00 01 02 03',
    '01 11 12 13',
    '01 02 03 13',
    '12 02 01 13',
    '13 12 02 23',
    '02 03 13 23',
    '02 12 22 23',
    '03 13 23 33',
  ],
};

export function hasCentreNode(shape: CellShape): boolean {
  return shape.dimension > 1 && shape.factors.every((factor) => factor === 1);
}

/** For each node, the corners that it is the mean of. */
export function nodeCorners(shape: CellShape): number[][] {
  const corners = [...shape.corners.keys()];
  return [
    ...corners.map((corner) => [corner]),
    ...shape.edges,
    ...shape.faces.filter((face) => face.length === 4),
    ...(hasCentreNode(shape) ? [corners] : []),
  ];
}

const knownPatterns = new Map<CellShape, RedPattern[]>();

/** One pattern, or for a tetrahedron one for each of `OCTAHEDRON_DIAGONALS`. */
export function redPatterns(shape: CellShape): RedPattern[] {
  const known = knownPatterns.get(shape);
  if (known) return known;
  const children = childCorners(shape);
  const turns = shape === TETRAHEDRON ? OCTAHEDRON_DIAGONALS : [[...shape.corners.keys()]];
  const patterns = turns.map((turn) =>
    patternOf(
      shape,
      children.map((child) => child.map((means) => means.map((corner) => turn[corner]))),
    ),
  );
  knownPatterns.set(shape, patterns);
  return patterns;
}

/** Even orders (a, b, c, d) of the corners of a tetrahedron. The diagonal runs from ac to bd. */
const OCTAHEDRON_DIAGONALS = [
  [0, 1, 2, 3],
  [0, 2, 3, 1],
  [0, 3, 1, 2],
];

/** The nodes at the ends of each of `OCTAHEDRON_DIAGONALS`. */
export const DIAGONAL_NODES = OCTAHEDRON_DIAGONALS.map(([a, b, c, d]) => {
  const nodes = nodeCorners(TETRAHEDRON);
  const middle = (p: number, q: number): number =>
    nodes.findIndex((ends) => ends.includes(p) && ends.includes(q));
  return [middle(a, c), middle(b, d)];
});

/** For each child and each of its corners, the corners of the parent that it is the mean of. */
function childCorners(shape: CellShape): number[][][] {
  // A corner of a product of simplices is one corner of each, and so is a child.
  const factorCorners = shape.corners.map((point) => {
    const rest = [...point];
    return shape.factors.map((factor) => rest.splice(0, factor).indexOf(1) + 1);
  });
  const children = shape.factors.reduce<string[][][]>(
    (partial, factor) =>
      partial.flatMap((child) =>
        SIMPLEX_CHILDREN[factor].map((pairs) => [...child, pairs.split(' ')]),
      ),
    [[]],
  );
  return children.map((child) =>
    factorCorners.map((own) =>
      [...shape.corners.keys()].filter((corner) =>
        child.every((pairs, factor) =>
          pairs[own[factor]].includes(String(factorCorners[corner][factor])),
        ),
      ),
    ),
  );
}

function patternOf(shape: CellShape, children: number[][][]): RedPattern {
  const known = nodeCorners(shape);
  const isWithin = (part: number[], whole: number[]): boolean =>
    part.every((corner) => whole.includes(corner));
  const nodes = children
    .flat()
    .map((means) =>
      known.findIndex((node) => node.length === means.length && isWithin(means, node)),
    );
  const parentFaces = children.flatMap((child) =>
    shape.faces.map((side) => {
      const spanned = side.flatMap((corner) => child[corner]);
      return shape.faces.findIndex((face) => isWithin(spanned, face));
    }),
  );
  return { nodes: Int32Array.from(nodes), parentFaces: Int32Array.from(parentFaces) };
}
