// The tapes that measure how far a field is from balance, inside cells and on their faces.
import { slopesIn } from '../../discretisation/tapes/cell-variables';
import { PointFrame, type CellKind } from '../../discretisation/tapes/point-frame';
import { cached, compile, type Program } from '../../discretisation/tapes/programs';
import { referenceCentre } from '../../elements/cell-map';
import { quadratureRule, type Rule } from '../../elements/quadrature';
import { between, moved } from '../../elements/small-matrices';
import type { ShapeName } from '../../mesh/cell-shapes';
import {
  dot,
  negative,
  operation,
  product,
  quotient,
  square,
  sum,
  variable,
} from '../../problem/algebra';
import { COORDINATES, NORMAL, variablesOf, type Expression } from '../../problem/expression';
import { adjugate, determinant, times, type Tensor } from '../../problem/matrices';
import type { Balance } from './balance';

/**
 * For each order, the ratio of h² ‖r‖² in a cell, and of h ‖jump‖² on a face, to the squared error
 * that they stand for. Theory gives only bounds; these centre the effectivity on smooth solutions.
 */
const DIVISORS: Record<ShapeName, Record<'cell' | 'face', number[]>> = {
  segment: { cell: [12, 60, 140], face: [100, 100, 100] },
  triangle: { cell: [100, 110, 400], face: [5.5, 8.6, 17] },
  quadrilateral: { cell: [100, 62, 300], face: [6.5, 16, 30] },
  tetrahedron: { cell: [100, 110, 500], face: [6.2, 16, 16] },
  hexahedron: { cell: [130, 70, 330], face: [7.5, 16, 30] },
  prism: { cell: [130, 105, 400], face: [7, 12, 18] },
};

/** Faces are read this far inside their cell, in case the data jumps along them. */
const HAIR = 2 ** -26;

/** Outputs the terms of the integral of r² / (k / h² + c), with r = source + div(flux). */
export function cellProgram(
  kind: CellKind,
  unknowns: readonly string[],
  balance: Balance,
  leastDegree: number,
): Program {
  return cached(kind, partsOf(balance), ['residual', unknowns, leastDegree], () => {
    const { shape, order } = kind.element;
    const { points, weights } = quadratureRule(shape, Math.max(leastDegree, 2 * order));
    const frame = new PointFrame(kind, points, unknowns);
    const slope = slopesIn(frame, kind, points, unknowns);
    const residuals = frame
      .resolve(balance.source)
      .map((source, row) => sum(source, ...frame.resolve(balance.flux[row]).map(slope)));

    const conductivity = balance.conductivity.map((row) => frame.resolve(row));
    const ofCell = quotient(DIVISORS[shape.name].cell[order - 1], reach(frame, kind, conductivity));
    const stiffness = sum(ofCell, ...frame.resolve([balance.absorption]));
    const weight = product(frame.measure, frame.tabulated('weight', weights));
    const term = quotient(product(dot(residuals, residuals), weight), stiffness);
    return { ...compile(frame, [term]), readsField: true };
  });
}

/** The same on both sides of a face, up to the order of its points. */
export function sideRule({ element, face }: CellKind): Rule {
  return quadratureRule(element.shape, 2 * element.order, face);
}

/**
 * Outputs the load that the side leaves unbalanced, times the root of the point's share of the
 * area, and then the stiffness with which the side resists such a load.
 */
export function sideProgram(
  kind: CellKind,
  unknowns: readonly string[],
  balance: Balance,
  of: 'cell' | 'condition',
): Program {
  return cached(kind, partsOf(balance), ['side', unknowns, of], () => {
    const { element } = kind;
    const { points, weights } = sideRule(kind);
    const normal = NORMAL.slice(0, element.shape.dimension).map(variable);
    const loads = of === 'cell' ? times(balance.flux, normal).map(negative) : balance.source;
    const varies = of === 'cell' && COORDINATES.some((name) => variablesOf(loads).has(name));
    const inside = (point: number[]): number[] =>
      moved(point, HAIR, between(point, referenceCentre(element)));

    const frame = new PointFrame(kind, varies ? points.map(inside) : points, unknowns);
    const root = operation('sqrt', product(frame.measure, frame.tabulated('weight', weights)));
    const [absorption, across] = frame.resolve([
      balance.absorption,
      dot(normal, times(balance.conductivity, normal)),
    ]);
    const stiffness = of === 'cell' ? layerStiffness(frame, kind, across, absorption) : absorption;
    const outputs = frame.resolve(loads).map((load) => product(load, root));
    return compile(frame, [...outputs, stiffness]);
  });
}

function partsOf({ flux, source, conductivity, absorption }: Balance): Expression[] {
  return [...flux.flat(), ...source, ...conductivity.flat(), absorption];
}

/** k / h for the height h of the cell, or √(k c) if absorption keeps the error in a thinner layer. */
function layerStiffness(
  frame: PointFrame,
  { element: { shape, order } }: CellKind,
  conductivity: Expression,
  absorption: Expression,
): Expression {
  const inverseHeight = product(frame.measure, determinant(frame.inverseJacobian));
  const ofCell = product(conductivity, inverseHeight, DIVISORS[shape.name].face[order - 1]);
  return operation('sqrt', sum(square(ofCell), product(conductivity, absorption)));
}

/** h² / k: the mean of e · K⁻¹ e over the edges e, in which the softest direction counts most. */
function reach(frame: PointFrame, { element }: CellKind, conductivity: Tensor): Expression {
  const { edges, corners } = element.shape;
  const [jacobian, resistivity] = [frame.inverseJacobian, conductivity].map(inverseOf);
  const terms = edges.map(([from, to]) => {
    const edge = times(jacobian, between(corners[from], corners[to]));
    return dot(edge, times(resistivity, edge));
  });
  return quotient(sum(...terms), edges.length);
}

function inverseOf(matrix: Tensor): Tensor {
  const scale = quotient(1, determinant(matrix));
  return adjugate(matrix).map((row) => row.map((entry) => product(entry, scale)));
}
