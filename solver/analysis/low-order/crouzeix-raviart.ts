// The system of Stokes flow with Crouzeix-Raviart elements.
import { addLifting } from '../../discretisation/supports/constraints';
import { CrouzeixRaviart } from '../../discretisation/low-order/crouzeix-raviart';
import { faceSupports, type FaceSupports } from '../../discretisation/low-order/face-supports';
import { enclosureOfCells, enclosuresOf } from '../../discretisation/mixed/enclosures';
import type { Model } from '../../discretisation/model';
import { buildSpace } from '../../elements/build-space';
import { meanOf, moved, unitVectors } from '../../elements/small-matrices';
import type { NonconformingSolution } from '../../estimators/stokes/face-jumps';
import { stokesResiduals, type StokesResiduals } from '../../estimators/stokes/residuals';
import { withArena, type Arena } from '../../kernels/arena';
import { asBlockMatrix, multiply, transpose, type BlockMatrix } from '../../linalg/block-matrix';
import { cholesky, type Cholesky } from '../../linalg/cholesky/cholesky';
import { componentwise, forEachComponent } from '../../linalg/components';
import { holdInMatrix, projectOnFree } from '../../linalg/held-nodes';
import { diagonalMatrix } from '../../linalg/row-builder';
import { balance, holdColumns, SaddlePoint, type Level } from '../../linalg/saddle-point';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { combine, copy } from '../../linalg/vectors';
import type { Mesh } from '../../mesh/mesh';
import type { Reactions } from '../../results/reactions';
import type { LinearExport } from '../exports';
import type { Solvable } from '../linear/solvable';
import { plainSystem } from '../mixed/exports';
import { saddleSolvable, type SaddleSystem } from '../mixed/solvers';
import { equilibrate } from '../mixed/system';
import type { LowOrderProblem } from './element';

export class CrouzeixRaviartProblem implements LowOrderProblem, NonconformingSolution {
  readonly element: CrouzeixRaviart;
  readonly supports: FaceSupports;
  readonly system: SaddleSystem;
  readonly parentCells: Int32Array;
  readonly velocity: Float64Array;
  readonly pressures: Float64Array;
  readonly nonconforming = this;
  private readonly load: Float64Array;
  /** Of the pressures among the unknowns. */
  private readonly unit: number;
  private knownResiduals?: StokesResiduals;

  constructor(model: Model, mesh: Mesh, arena: Arena) {
    const element = (this.element = new CrouzeixRaviart(model, mesh, arena));
    const { held } = (this.supports = faceSupports(element, arena));
    this.parentCells = Int32Array.from(element.cells.keys());
    this.load = element.assembleLoad(arena);
    this.velocity = arena.reals(this.load.length);
    this.pressures = arena.reals(element.cells.length);
    addLifting(this.supports, this.velocity);

    const laplacian = element.laplacian(arena);
    const divergence = element.divergence(arena);
    const levels = levelsOf(element, arena);
    const rightHandSide = this.residualOf(laplacian, divergence, levels, arena);

    const stiffness = forEachComponent(laplacian, mesh.dimension, arena);
    holdInMatrix(stiffness, held);
    holdColumns(divergence, held);
    const mass = diagonalMatrix(
      element.cells.map(({ map, viscosity }) => map.volume / viscosity),
      arena,
    );
    const blocks = { stiffness, divergence, mass, levels };
    this.unit = equilibrate(blocks);
    const volume = rightHandSide.subarray(this.load.length);
    combine(0, volume, -this.unit, volume);

    const noVertices = (): never => {
      throw new Error('Crouzeix-Raviart elements have no nodes at vertices.');
    };
    this.system = {
      saddle: new SaddlePoint(blocks, arena),
      rightHandSide,
      matrix: stiffness,
      held,
      mesh,
      order: 1,
      vertexNodes: new Int32Array(0),
      vertexInterpolation: noVertices,
      nodeCoordinates: () => nodePoints(element),
      nullSpace: () => unitVectors(mesh.dimension),
      factor: (target) => this.factor(target),
    };
  }

  get solvable(): Solvable {
    return saddleSolvable(this.system);
  }

  get field(): LowOrderProblem['field'] {
    return this.element.field;
  }

  show(solution: Float64Array): void {
    const [velocity, pressures] = this.system.saddle.split(solution);
    copy(velocity, this.velocity);
    addLifting(this.supports, this.velocity);
    combine(this.unit, pressures, 0, this.pressures);
    this.element.show(this.velocity, this.pressures);
    this.knownResiduals = undefined;
  }

  residuals(isAnisotropic: boolean): StokesResiduals {
    return (this.knownResiduals ??= stokesResiduals(this, isAnisotropic));
  }

  /** Each held face has a residual of its own, so no two supports share one. */
  reactions(): Pick<Reactions, 'total'> {
    const { element, supports, load } = this;
    const { dimension } = element.mesh;
    const residual = withArena((arena) => {
      const forces = arena.reals(load.length);
      multiply(asBlockMatrix(element.laplacian(arena)), this.velocity, 'set', forces);
      multiply(transpose(element.divergence(arena), arena), this.pressures, 'add', forces);
      combine(-1, load, 1, forces);
      return forces.slice();
    });
    return {
      total: ({ patches }) =>
        [...supports.faces]
          .filter(([, { patch }]) => patches.includes(patch))
          .reduce(
            (sum, [node]) => moved(sum, 1, residual.subarray(node * dimension)),
            new Array<number>(dimension).fill(0),
          ),
    };
  }

  exported(arena: Arena): LinearExport {
    return plainSystem(this.system, this.unit, this.element.model.unknowns, arena);
  }

  /** What the prescribed velocities leave of the load, and then of the volume of each cell. */
  private residualOf(
    laplacian: SparseMatrix,
    divergence: BlockMatrix,
    levels: Level[],
    arena: Arena,
  ): Float64Array {
    const { velocity, load } = this;
    const residual = arena.reals(velocity.length + this.pressures.length);
    const [force, volume] = [residual.subarray(0, load.length), residual.subarray(load.length)];
    multiply(asBlockMatrix(laplacian), velocity, 'set', force);
    combine(1, load, -1, force);
    projectOnFree(this.supports.held, force);
    multiply(divergence, velocity, 'set', volume);
    balance(levels, volume);
    return residual;
  }

  /** Where walls hold all components alike, one scalar factor serves them all. */
  private factor(arena: Arena): Cholesky {
    const { held, matrix } = this.system;
    if (held.projectors.some((entry) => entry !== 0)) return cholesky(matrix, arena);
    const laplacian = this.element.laplacian(arena);
    holdInMatrix(laplacian, { blockSize: 1, nodes: held.nodes, projectors: held.projectors });
    const factor = cholesky(laplacian, arena);
    return {
      ...componentwise(new Array<Cholesky>(held.blockSize).fill(factor), arena),
      nonzeros: factor.nonzeros,
    };
  }
}

function levelsOf({ model, mesh, cells }: CrouzeixRaviart, arena: Arena): Level[] {
  const enclosures = enclosuresOf(model);
  if (enclosures.length === 0) return [];
  const ofCells = enclosureOfCells(model, buildSpace(mesh, 1, [], arena));
  return enclosures.map((_, index) => {
    const constant = Array.from(ofCells, (enclosure) => Number(enclosure === index));
    const volume = cells.reduce((sum, { map }, at) => sum + constant[at] * map.volume, 0);
    const weights = cells.map(({ map }, at) => (constant[at] * map.volume) / volume);
    return { constant: arena.copyOfReals(constant), weights: arena.copyOfReals(weights) };
  });
}

/** The middle of each face, and that of the cell for its own nodes. */
function nodePoints({ cells, nodeCount, mesh }: CrouzeixRaviart): Float64Array {
  const points = new Float64Array(nodeCount * mesh.dimension);
  for (const { map, nodes } of cells) {
    const { corners, faces } = map.shape;
    nodes.forEach((node, local) => {
      const middle = meanOf(faces[local]?.map((corner) => corners[corner]) ?? corners);
      points.set(map.positionOf(middle), node * mesh.dimension);
    });
  }
  return points;
}
