// What makes a system hard for multigrid, from a sample of its cells.
import { between, dotProduct, invert, moved } from '../../elements/small-matrices';
import type { Mesh } from '../../mesh/mesh';
import { cellSamples, centreOf, regionOfCell, vertexOf } from '../../preconditioners/cell-samples';
import type { Cell } from '../../preconditioners/cell-samples';
import { phasesOf, type Phases } from '../../preconditioners/inclusions/phases';
import { cellStretch, metricMedium } from '../../preconditioners/multigrid/stretch';
import type { LinearSystem, Medium } from '../../preconditioners/preconditioner';

/** Multigrid hardly feels a smaller ratio of stiffnesses. */
const JUMP = 30;
/** Of the way from a cell's centre to a corner: to a point within it, and to one in a neighbour. */
const REACH = { within: 0.8, beyond: 1.6 };
/** Of the cells that have a jump within them, and of those that have one beside them. */
const TELLING_SHARE = { within: 0.01, beyond: 0.4 };
/** The anisotropy is the largest that this share of the cells reaches. */
const ANISOTROPIC_SHARE = 0.1;
const SQUARINGS = 7;

export interface Survey {
  /** Of the cells' edges. */
  stretch: number;
  /** The same as the material sees it. It is large for an anisotropy that follows the edges. */
  feltStretch: number;
  /** The stiffest direction over the softest. */
  anisotropy: number;
  /** λ / μ */
  incompressibility: number;
  /** Absent without a contrast worth the name. */
  phases?: Phases;
  /** Absent where the jumps are few and between cells, so that coarser meshes may follow them. */
  jumps?: 'within cells' | 'from cell to cell';
}

export function survey(system: LinearSystem): Survey {
  const { mesh, medium } = system;
  const stretch = cellStretch(mesh);
  const metric = metricMedium(system);
  const phases = medium && !medium.isUniform ? phasesOf(mesh, medium) : undefined;
  const hasContrast = medium && phases && phases.contrast > JUMP;
  return {
    stretch,
    feltStretch: metric ? cellStretch(mesh, metric) : stretch,
    anisotropy: medium?.mayBeAnisotropic ? anisotropyOf(mesh, medium) : 1,
    incompressibility: medium?.incompressibility ?? 0,
    phases: hasContrast ? phases : undefined,
    jumps: hasContrast && medium.varies ? jumpsOf(mesh, medium) : undefined,
  };
}

function jumpsOf(mesh: Mesh, medium: Medium): Survey['jumps'] {
  const cells = cellSamples(mesh);
  const isTelling = (where: keyof typeof REACH, among: Cell[]): boolean =>
    among.filter((cell) => hasJump(mesh, medium, cell, REACH[where])).length >
    TELLING_SHARE[where] * among.length;
  if (isTelling('within', cells)) return 'within cells';
  const fewer = cells.filter((_, index) => index % 4 === 0);
  return isTelling('beyond', fewer) ? 'from cell to cell' : undefined;
}

function hasJump(mesh: Mesh, medium: Medium, cell: Cell, reach: number): boolean {
  const { dimension, coordinates } = mesh;
  const [centre, region] = [centreOf(mesh, cell), regionOfCell(cell)];
  const own = medium.stiffnessAt(region, centre);
  return cell.block.shape.corners.some((_, corner) => {
    const first = dimension * vertexOf(cell, corner);
    const outwards = between(centre, coordinates.subarray(first, first + dimension));
    const ratio = medium.stiffnessAt(region, moved(centre, reach, outwards)) / own;
    return ratio > JUMP || ratio < 1 / JUMP;
  });
}

function anisotropyOf(mesh: Mesh, medium: Medium): number {
  const ofRegions: number[] = [];
  const ratioIn = (cell: Cell): number => {
    const tensor = medium.tensorAt(regionOfCell(cell), centreOf(mesh, cell));
    return largestEigenvalue(tensor) * largestEigenvalue(invert(tensor).rows);
  };
  const ratios = Float64Array.from(cellSamples(mesh), (cell) =>
    medium.varies ? ratioIn(cell) : (ofRegions[regionOfCell(cell)] ??= ratioIn(cell)),
  ).sort();
  return ratios[Math.floor((1 - ANISOTROPIC_SHARE) * ratios.length)];
}

/** Of a symmetric positive matrix, to a percent: the nth root of the trace of its nth power. */
function largestEigenvalue(matrix: number[][], squarings = SQUARINGS): number {
  const trace = matrix.reduce((sum, row, axis) => sum + row[axis], 0);
  if (squarings === 0) return trace;
  const square = matrix.map((row) => matrix.map((column) => dotProduct(row, column) / trace ** 2));
  return trace * Math.sqrt(largestEigenvalue(square, squarings - 1));
}
