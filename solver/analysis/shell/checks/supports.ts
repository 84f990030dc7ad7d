// A shell's supports must hold its rigid motions. On a curved shell those are not exactly in the
// discrete space, so the matrix would not tell.
import { between, distance, dotProduct, meanOf, moved } from '../../../elements/small-matrices';
import { normalised, unitVectors } from '../../../elements/small-matrices';
import { nearNullSpace } from '../../../linalg/dense/rotations';
import { DisjointSets } from '../../../mesh/disjoint-sets';
import { describeRigidMotions, rigidMotions } from '../../../physics/elasticity/rigid-motions';
import type { FreeMotion } from '../../../physics/physics';
import type { Finding } from '../../../problem/findings';
import { formatPoint } from '../../../problem/wording';
import { AXES } from '../../../shells/surface/chart';
import { FACES, onFace } from '../../../shells/surface/grid';
import { sharesOf } from '../../../shells/reading/reactions';
import type { ShellSpace } from '../../../shells/assembly/space';
import { HOLDS, supportedSides } from '../../../shells/assembly/supports';
import { vectorFunction } from '../../../shells/surface/surface';

/** A motion is free if the supports resist it by less than this share of what they resist most. */
const FREE = 1e-11;
/** Unit vectors count as equal or as normal to each other within this. */
const ALIGNED = 1e-4;

interface Restraint {
  cell: number;
  position: number[];
  directions: number[][];
  /** The axis that the shell cannot turn about. */
  hinge?: number[];
}

interface EdgeFrame {
  point: number[];
  along: number[];
  across: number[];
  normal: number[];
}

/** Gives the unit vectors at the ends and the middle of a side. */
function edgeFrames({ model: { surface }, grid }: ShellSpace): (side: number) => EdgeFrame[] {
  const conormals = AXES.map((axis) => vectorFunction(surface.chart.conormal(axis, 1)));
  const normalAt = vectorFunction(surface.chart.normal);
  return (side) =>
    [0, 0.5, 1].map((share) => {
      const { axis } = FACES[side & 3];
      const point = grid.pointAt({ cell: side >> 2, local: onFace(side & 3, share) });
      const along = normalised(surface.tangentsAt[1 - axis](point));
      return { point, along, across: conormals[axis](point), normal: normalAt(point) };
    });
}

function restraintsOf(space: ShellSpace): Restraint[] {
  const { model, grid, tags } = space;
  const { positionAt } = model.surface;
  const framesOf = edgeFrames(space);
  const onEdges = supportedSides(space).flatMap((side) => {
    const { directions, slope } = HOLDS[model.supportOn(tags.patches[side]) ?? 'hinged'];
    return framesOf(side).map((frame) => ({
      cell: side >> 2,
      position: positionAt(frame.point),
      directions: directions.map((name) => frame[name]),
      hinge: slope ? frame.along : undefined,
    }));
  });
  const atPoints = model.pointSupports.flatMap(({ point, displacement }) =>
    grid.sitesAt(point).map(({ cell }) => ({
      cell,
      position: positionAt(point),
      directions: unitVectors(3).filter((_, axis) => displacement[axis] !== undefined),
    })),
  );
  return [...onEdges, ...atPoints];
}

export function freeParts(space: ShellSpace): Finding[] {
  const { grid, model } = space;
  const sets = new DisjointSets(grid.cellCount);
  grid.neighbours.forEach((beyond, side) => beyond >= 0 && sets.join(side >> 2, beyond));
  const parts = grid.allCells.filter((cell) => sets.find(cell) === cell);
  const restraints = restraintsOf(space);
  return parts.flatMap((part): Finding[] => {
    const motions = freeMotions(
      space,
      restraints.filter(({ cell }) => sets.find(cell) === part),
    );
    if (motions.length === 0) return [];
    const place = model.surface.placeOf(grid.centreOf(part));
    const list = new Intl.ListFormat('en').format(motions.map(({ description }) => description));
    const mends = motions.map(({ mend }) => mend);
    const mend = mends.includes('fixed') ? 'clamped on an edge' : `${mends.join('; ')} at a point`;
    const message =
      `${parts.length > 1 ? `The part around ${place}` : 'The shell'} is free to ${list}, so the ` +
      `problem has no unique solution. Hold it somewhere, for example with ${mend}.`;
    return [
      { severity: 'error', code: 'unconstrained', message, source: model.problem.domain.source },
    ];
  });
}

function freeMotions({ model }: ShellSpace, restraints: Restraint[]): FreeMotion[] {
  const { size, bounds } = model.surface;
  const centre = meanOf([bounds.low, bounds.high]);
  const rows = restraints.flatMap(({ position, directions, hinge }) => {
    const modes = rigidMotions(between(centre, position).map((step) => step / size));
    const slides = directions.map((direction) => modes.map((mode) => dotProduct(mode, direction)));
    return hinge ? [...slides, [0, 0, 0, ...hinge]] : slides;
  });
  const modes = [0, 1, 2, 3, 4, 5];
  const gram = modes.map((i) =>
    modes.map((j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0)),
  );
  const basis = nearNullSpace(gram, FREE);
  const place = (point: number[]): string =>
    formatPoint(moved(centre, size, point), model.problem.lengthUnit, 1e3 * size);
  return basis.length > 0 ? describeRigidMotions(basis, place) : [];
}

/** The unknowns can express a plane of symmetry only where the other parameter crosses it squarely. */
export function falseSymmetries(space: ShellSpace): Finding[] {
  const { model, tags } = space;
  const framesOf = edgeFrames(space);
  const findings = new Map<number, Finding>();
  for (const side of space.sidesWhere((patch) => model.supportOn(patch) === 'symmetry')) {
    const source = model.edgeConditions.get(tags.patches[side])?.source ?? 0;
    const frames = framesOf(side);
    const crossing = model.surface.tangentsAt[FACES[side & 3].axis];
    const bent = frames.find(({ across }) => distance(across, frames[0].across) > ALIGNED);
    const skew = frames.find(
      ({ point, across }) => distance(normalised(crossing(point)), across) > ALIGNED,
    );
    const fault = bent ?? skew;
    if (!fault || findings.has(source)) continue;
    const cause = bent
      ? 'the shell does not meet a plane at a right angle, so this is no edge of symmetry. Use another support'
      : 'the lines of the parameters do not cross at a right angle, which symmetry needs. Change the formula, or model the whole shell';
    const message = `Near ${model.surface.placeOf(fault.point)} ${cause}.`;
    findings.set(source, { severity: 'error', code: 'not-symmetric', message, source });
  }
  return [...findings.values()];
}

export function reactionsWithoutSupport(space: ShellSpace): Finding[] {
  const { problem, layout } = space.model;
  const asked = problem.queries.flatMap((query) =>
    query.kind === 'reaction' ? query.selection : [],
  );
  return [...new Set(asked)]
    .filter((selection) => sharesOf(space, layout.selected[selection]).size === 0)
    .map((selection) => ({
      severity: 'error',
      code: 'no-support',
      message:
        'There is no support here, so there is no reaction. Select a supported edge or point.',
      source: problem.selections[selection].source,
    }));
}
