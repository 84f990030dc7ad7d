// Most cells and faces lie clear of every plane and outline that a selector names. Those on the same
// sides of all of them are alike, so the selectors need to be asked about only one.
import { type Box, grown, sizeOf } from '../../geometry/box';
import { hasSlit, primitivesOf, signedDistance } from '../../geometry/shapes';
import { measureCells } from '../../mesh/measures';
import { type CellBlock, type Mesh, NO_PATCH } from '../../mesh/mesh';
import type { Selection, Selector } from '../../problem/selectors';
import type { Shape } from '../../problem/shapes';
import { axisPlaneOf, excessOf, type AxisPlane } from './comparisons';
import { ListNumbering } from './list-numbering';
import { cellOfSlot } from './mesh-places';
import type { Scene } from './places';
import { atomsOf } from './tests';

/** In place of a side or a zone, where the selectors themselves must decide. */
export const UNCLEAR = -1;
const BELOW = 0;
const ABOVE = 1;
const WITHIN_PLANE = 2;
/** In tolerances. No test of a selector reaches farther. */
const MARGIN = 8;

type SideFinder = (box: Box) => number;

/** A zone is a number that is the same for places on the same sides of all landmarks. */
export class Landmarks {
  /** Whether no selector looks at places. */
  readonly areNone: boolean;
  /** Whether one looks at them in a way that no box can settle. */
  private readonly areObscure: boolean;
  private readonly finders: SideFinder[];
  private readonly sides: Int32Array;
  private readonly zones = new ListNumbering();
  private readonly box: Box = { low: [], high: [] };

  /** Those of the selections of one use. */
  constructor(
    private readonly mesh: Mesh,
    selections: readonly Selection[],
    use: Selection['use'],
    scene: Scene,
  ) {
    const finders = selections
      .flatMap((selection) => (selection.use === use ? atomsOf(selection.selector) : []))
      .flatMap((atom) => findersFor(atom, use, scene));
    this.finders = finders.filter((finder) => finder !== undefined);
    this.areNone = finders.length === 0;
    this.areObscure = this.finders.length < finders.length;
    this.sides = new Int32Array(finders.length);
  }

  zoneOfCells(block: CellBlock, first: number, end: number): number {
    if (this.areObscure) return UNCLEAR;
    measureCells(this.mesh, block, first, end, this.box);
    return this.zoneOf(this.box);
  }

  zoneOfFace(block: CellBlock, slot: number, patch: number): number {
    if (this.areNone) return 0;
    if (this.areObscure) return UNCLEAR;
    const { dimension, coordinates, geometry } = this.mesh;
    const { shape, vertices } = block;
    const corners = shape.faces[slot % shape.faces.length];
    const first = cellOfSlot(block, slot) * shape.corners.length;
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 0; at < corners.length; at++) {
        const value = coordinates[vertices[first + corners[at]] * dimension + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      this.box.low[axis] = low;
      this.box.high[axis] = high;
    }
    // A curved face bulges by less than its size.
    const isCurved = patch !== NO_PATCH && geometry.isCurved(patch);
    return this.zoneOf(isCurved ? grown(this.box, sizeOf(this.box)) : this.box);
  }

  private zoneOf(box: Box): number {
    const { finders, sides } = this;
    for (let index = 0; index < finders.length; index++) {
      sides[index] = finders[index](box);
      if (sides[index] === UNCLEAR) return UNCLEAR;
    }
    return this.zones.of(sides);
  }
}

/** None if the atom does not look at places, and an undefined one if no box can settle it. */
function findersFor(atom: Selector, use: string, scene: Scene): (SideFinder | undefined)[] {
  const margin = MARGIN * scene.tolerance;
  if (atom.kind === 'comparison') {
    const plane = axisPlaneOf(excessOf(atom));
    return [plane && plane.axis < scene.bounds.low.length ? planeFinder(plane, margin) : undefined];
  }
  if (atom.kind === 'shape') {
    return [hasSlit(atom.shape) ? undefined : outlineFinder(atom.shape, margin)];
  }
  const readsNodes =
    atom.kind === 'group' && use === 'on' && scene.membersOf?.(atom.group).isNodeSet;
  return readsNodes ? [undefined] : [];
}

function planeFinder({ axis, offset, slope }: AxisPlane, margin: number): SideFinder {
  const place = -offset / slope;
  return ({ low, high }) => {
    if (high[axis] < place - margin) return BELOW;
    if (low[axis] > place + margin) return ABOVE;
    return low[axis] === high[axis] && offset + slope * low[axis] === 0 ? WITHIN_PLANE : UNCLEAR;
  };
}

function outlineFinder(shape: Shape, margin: number): SideFinder {
  const excess = overestimateOf(shape);
  const centre: number[] = [];
  return ({ low, high }) => {
    let squares = 0;
    for (let axis = 0; axis < low.length; axis++) {
      centre[axis] = (low[axis] + high[axis]) / 2;
      squares += (high[axis] - centre[axis]) ** 2;
    }
    const distance = signedDistance(shape, centre);
    if (!(Math.abs(distance) > excess * (Math.sqrt(squares) + margin))) return UNCLEAR;
    return distance < 0 ? BELOW : ABOVE;
  };
}

/** The most by which `signedDistance` exceeds the true one: for an ellipse, the ratio of its axes. */
function overestimateOf(shape: Shape): number {
  return primitivesOf(shape).reduce((most, part) => {
    if (part.kind === 'extrusion') return Math.max(most, overestimateOf(part.section));
    if (part.kind !== 'ellipse') return most;
    return Math.max(most, Math.max(...part.radii) / Math.min(...part.radii));
  }, 1);
}
