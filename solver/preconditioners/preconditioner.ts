import type { Arena } from '../kernels/arena';
import type { Preconditioning } from '../krylov/iteration';
import type { HeldNodes } from '../linalg/held-nodes';
import type { SparseMatrix } from '../linalg/sparse-matrix';
import type { SystemTraits } from '../linalg/system-traits';
import type { Mesh } from '../mesh/mesh';
import type { LevelSummary, Traffic } from '../problem/events';
import type { Choice, Settings } from '../problem/settings';
import type { ReducedIntegration } from './subspace/subspace-correction';

/** A symmetric positive definite system, and what a preconditioner may ask about its origin. */
export interface LinearSystem {
  /** With the held directions already taken out. */
  matrix: SparseMatrix;
  held: HeldNodes;
  mesh: Mesh;
  order: number;
  /** The node at each vertex of the mesh. Periodic images share one. */
  vertexNodes: Int32Array;
  /** The interpolation of an order 1 field, given at the vertices, to all nodes. In the arena, if given. */
  vertexInterpolation(arena?: Arena): NodeInterpolation;
  /** `mesh.dimension` numbers a node. */
  nodeCoordinates(): Float64Array;
  /** The fields that cost no energy, supports aside, at a point: one row for each. */
  nullSpace(point: ArrayLike<number>): number[][];
  /** A field that has the prescribed values. The system is solved for what is added to it. */
  base?: Float64Array;
  /** Absent unless the matrix is a plain sum over the cells. */
  elements?: ElementAccess;
  reduced?: ReducedIntegration;
  /** Absent unless the form is linear and symmetric. */
  medium?: Medium;
}

/** The materials, by their stiffness against a gradient. */
export interface Medium {
  /** Within a region. */
  varies: boolean;
  /** There is one material, and it does not vary. */
  isUniform: boolean;
  mayBeAnisotropic: boolean;
  /** The largest λ / μ, or 0. */
  incompressibility: number;
  /** The conductivity, or in elasticity the stiffness against a gradient in each direction. */
  tensorAt(region: number, point: ArrayLike<number>): number[][];
  /** Its inverse. */
  metricAt(region: number, point: ArrayLike<number>): number[][];
  /** The mean of that tensor's diagonal. */
  stiffnessAt(region: number, point: ArrayLike<number>): number;
  /** The system's matrix if no material were stiffer than `cap`. */
  softened(cap: number, arena: Arena): SparseMatrix;
}

/** All before any support. */
export interface ElementAccess {
  /** Zeros, with a block for each two nodes that share a cell. */
  pattern(arena: Arena): SparseMatrix;
  /** At order 1, for each cell its blocks row by row. */
  cellMatrices(arena: Arena): Float64Array;
  /** For a plane scalar problem of order 1. */
  conduction(): Conduction;
  /** The same problem with elements of order 1 on another mesh of the body. */
  linearOn(mesh: Mesh, arena: Arena): Pick<LinearSystem, 'matrix' | 'vertexNodes'>;
}

export interface Conduction {
  cells: CellConduction[];
  /** The least eigenvalue of the conductivity κ in the body. */
  least: number;
}

/** At the quadrature points of a cell. */
export interface CellConduction {
  areas: number[];
  /** For each point, the value of each corner's hat. */
  hats: number[][];
  /** For each point and each corner, the two components of R times its hat's gradient. κ = Rᵀ R. */
  slopes: number[];
}

/** For a method whose `refusal` has made sure of them. */
export function elementsOf({ elements }: LinearSystem, name: string): ElementAccess {
  if (!elements) throw new Error(`${name} needs a matrix that is a plain sum over the cells.`);
  return elements;
}

/** Node n is the sum of `weights[k]` times `vertices[k]`, k from `start[n]` up to `start[n + 1]`. */
export interface NodeInterpolation {
  start: Int32Array;
  vertices: Int32Array;
  weights: Float64Array;
}

export interface Preconditioner extends Preconditioning {
  /** Finest first. */
  levels: LevelSummary[];
  traffic?: Traffic;
  /** Sets x to a start for the right-hand side b, if that was demanded. */
  firstGuess?(b: Float64Array, x: Float64Array): void;
}

/** What the other settings of `solver { }` ask of a preconditioner. */
export interface Demands {
  subdomains?: number;
  /** The cycles on each level of a start by full multigrid. */
  fullCycles?: number;
  weighsParts?: boolean;
}

export type Offer = 'subdomains' | 'full_multigrid' | 'parts';

/** The `asymmetry` of a method that has no spectrum either. */
export const NOT_LINEAR = 'Inner conjugate gradients are not linear';

/** A value of `solver { preconditioner }`. */
export interface PreconditionerMethod extends Choice {
  /** Why it cannot serve such a system and what would, or nothing if it can. */
  refusal?(traits: SystemTraits, options: Settings, demands: Demands): string | undefined;
  /** The demands that it can meet. Others are refused. */
  offers?: Offer[];
  /** How many directions flexible conjugate gradients keep, if `auto` picks them. */
  directions?: number;
  /** It reads the cells' matrices or materials, whatever its options. */
  needsElements?: boolean;
  /** Why plain conjugate gradients cannot use it with these options, if they cannot. */
  asymmetry?(options: Settings): string | undefined;
  build(system: LinearSystem, options: Settings, arena: Arena, demands?: Demands): Preconditioner;
}
