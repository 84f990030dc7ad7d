// The nonconforming elements of Creusé, Kunert and Nicaise 2004, which are stable on stretched
// cells. Function i has the mean 1 on face i of the shape and 0 on the others. Those that follow
// belong to the cell, and have the mean 0 on every face.
import type { ShapeName } from '../mesh/cell-shapes';
import { quadraticOf, type Quadratic } from './quadratics';

type Formula = (x: number, y: number, z: number) => number;

/** On rectangles, variant II has its square along the long side, and III has both. */
export type CrouzeixRaviartKind = ShapeName | 'long along y' | 'long along x';

const low = (s: number): number => 1 - 4 * s + 3 * s * s;
const high = (s: number): number => -2 * s + 3 * s * s;
const legendre = (s: number): number => 1 - 6 * s + 6 * s * s;
const bubble = (s: number): number => s - s * s;
const tilt = (s: number): number => 1 - 2 * s;

const LONG_ALONG_Y: Formula[] = [
  (_, y) => low(y),
  (x, y) => x - 0.5 + 3 * bubble(y),
  (_, y) => high(y),
  (x, y) => 0.5 - x + 3 * bubble(y),
  (x, y) => 3 * tilt(x) * tilt(y),
];

const FORMULAS: Partial<Record<CrouzeixRaviartKind, Formula[]>> = {
  triangle: [(x, y) => 2 * (x + y) - 1, (x) => 1 - 2 * x, (_, y) => 1 - 2 * y],
  tetrahedron: [
    (x, y, z) => 3 * (x + y + z) - 2,
    (x) => 1 - 3 * x,
    (_, y) => 1 - 3 * y,
    (_x, _y, z) => 1 - 3 * z,
  ],
  'long along y': LONG_ALONG_Y,
  'long along x': [3, 2, 1, 0, 4].map((mirrored) => (x, y) => LONG_ALONG_Y[mirrored](y, x, 0)),
  quadrilateral: [
    (_, y) => low(y),
    (x) => high(x),
    (_, y) => high(y),
    (x) => low(x),
    (x, y) => tilt(x) * tilt(y),
    (x, y) => 6 * (bubble(x) + bubble(y)) - 1,
  ],
  prism: [
    (_x, _y, z) => low(z),
    (_x, _y, z) => high(z),
    (_, y) => legendre(y),
    (x, y) => legendre(x + y),
    (x) => legendre(x),
    (x, y, z) => 12 * (bubble(x) + bubble(y) - x * y) + 6 * bubble(z) - 3,
    (x, _, z) => (1 - 3 * x) * tilt(z),
    (_, y, z) => (1 - 3 * y) * tilt(z),
    (x, y) => 1 - 4 * x - 2 * y + 6 * x * y + 3 * x * x,
    (x, y) => 2 * x - 2 * y - 3 * x * x + 3 * y * y,
  ],
  hexahedron: [
    (_x, _y, z) => low(z),
    (_x, _y, z) => high(z),
    (_, y) => low(y),
    (x) => high(x),
    (_, y) => high(y),
    (x) => low(x),
    (x, y, z) => 6 * (bubble(x) + bubble(y) + bubble(z)) - 2,
    (x, _, z) => tilt(x) * tilt(z),
    (_, y, z) => tilt(y) * tilt(z),
    (x, y) => tilt(x) * tilt(y),
    (x, y, z) => 1 - x - y - z + 4 * x * y * z,
  ],
};

const bases = new Map<CrouzeixRaviartKind, Quadratic[]>();

export function crouzeixRaviartBasis(kind: CrouzeixRaviartKind): Quadratic[] {
  const basis = bases.get(kind) ?? FORMULAS[kind]?.map(quadraticOf);
  if (!basis) throw new Error(`There is no Crouzeix-Raviart element on a ${kind}.`);
  bases.set(kind, basis);
  return basis;
}
