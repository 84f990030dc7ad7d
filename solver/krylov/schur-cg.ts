// Axelsson and Padiy 1999: conjugate gradients for the pressure alone, on S = C + B A⁻¹ Bᵀ. Each
// product with S takes a solve with A, which also keeps the motion in step with the pressure.
import type { Arena } from '../kernels/arena';
import { asBlockMatrix, multiply } from '../linalg/block-matrix';
import type { Operator } from '../linalg/operator';
import { balance, SaddlePoint } from '../linalg/saddle-point';
import { matrixOperator } from '../linalg/sparse-matrix';
import { combine, copy, dot, norm } from '../linalg/vectors';
import type { Setting } from '../problem/settings';
import { ConjugateGradients } from './conjugate-gradients';
import type { Iteration, IterationMethod } from './iteration';
import type { Spectrum } from './tridiagonal';

export interface SchurParts {
  /** A⁻¹, to the accuracy that is asked of the whole. */
  inner: Operator & { meanIterations?(): number };
  /** For S. */
  outer: Operator;
}

class SchurCg implements Iteration {
  /** The pressure's error is its residual over an eigenvalue of S, as in an indefinite system. */
  readonly isIndefinite = true;
  readonly residual: Float64Array;
  /** The residual of the pressure 0 in both norms, which a tolerance refers to. */
  readonly references: Record<'residual' | 'preconditioned', number>;
  private readonly outer: ConjugateGradients;
  /** What the last product with S was taken of, and A⁻¹ Bᵀ times that. */
  private readonly direction: Float64Array;
  private readonly response: Float64Array;
  private readonly force: Float64Array;
  /** What the iteration has added to the pressure in all, and before the last step. */
  private readonly change: Float64Array;
  private readonly earlierChange: Float64Array;

  constructor(
    private readonly saddle: SaddlePoint,
    private readonly parts: SchurParts,
    rightHandSide: Float64Array,
    private readonly solution: Float64Array,
    arena: Arena,
  ) {
    const [motion, pressure] = saddle.split(solution);
    const [load, volume] = saddle.split(rightHandSide);
    this.residual = arena.reals(saddle.size);
    [this.response, this.force] = [arena.reals(motion.length), arena.reals(motion.length)];
    const pressures = (): Float64Array => arena.reals(pressure.length);
    [this.direction, this.change, this.earlierChange] = [pressures(), pressures(), pressures()];

    const [fromZero, fromStart] = [pressures(), pressures()];
    this.balanceMotion(load, motion);
    saddle.applyPressureRows(motion, this.change, fromZero);
    combine(-1, volume, 1, fromZero);
    parts.outer.apply(fromZero, fromStart);
    this.references = {
      residual: norm(fromZero),
      preconditioned: Math.sqrt(Math.max(0, dot(fromZero, fromStart))),
    };

    copy(fromZero, fromStart);
    if (norm(pressure) > 0) {
      this.applySchur(pressure, fromStart);
      combine(1, fromZero, -1, fromStart);
      combine(-1, this.response, 1, motion);
    }
    const schur = { size: pressure.length, apply: this.applySchur.bind(this) };
    this.outer = new ConjugateGradients(schur, parts.outer, fromStart, this.change, arena);
    this.noteResidual();
  }

  get residualNorm(): number {
    return this.outer.residualNorm;
  }

  get preconditionedNorm(): number {
    return this.outer.preconditionedNorm;
  }

  get innerIterations(): number | undefined {
    return this.parts.inner.meanIterations?.();
  }

  step(): void {
    const { change, earlierChange: move, direction } = this;
    const [motion, pressure] = this.saddle.split(this.solution);
    copy(change, move);
    this.outer.step();
    if (this.outer.lastGain === 0) return;
    combine(1, change, -1, move);
    combine(1, move, 1, pressure);
    combine(-dot(move, direction) / dot(direction, direction), this.response, 1, motion);
    this.noteResidual();
  }

  spectrum(): Spectrum {
    return this.outer.spectrum();
  }

  /** Corrects the motion to A⁻¹ load. */
  private balanceMotion(load: Float64Array, motion: Float64Array): void {
    matrixOperator(this.saddle.blocks.stiffness).apply(motion, this.force);
    combine(1, load, -1, this.force);
    this.parts.inner.apply(this.force, this.response);
    combine(1, this.response, 1, motion);
  }

  private applySchur(pressure: Float64Array, result: Float64Array): void {
    const { divergence, compliance, levels } = this.saddle.blocks;
    copy(pressure, this.direction);
    multiply(this.saddle.gradient, pressure, 'set', this.force);
    this.parts.inner.apply(this.force, this.response);
    multiply(divergence, this.response, 'set', result);
    if (compliance) multiply(asBlockMatrix(compliance), pressure, 'add', result);
    balance(levels, result);
  }

  private noteResidual(): void {
    combine(-1, this.outer.residual, 0, this.saddle.split(this.residual)[1]);
  }
}

const OPTIONS: Setting[] = [
  {
    name: 'inner',
    type: {
      kind: 'choice',
      choices: [
        {
          name: 'auto',
          help: 'The preconditioner if one is named, else multilevel where it applies, else multigrid.',
        },
        {
          name: 'multilevel',
          help: 'Flexible CG with additive AMLI for each component. It needs simplices of order 2.',
        },
        { name: 'direct', help: 'A Cholesky factor.' },
      ],
    },
    help: 'How the motion is solved for in each step.',
    default: 'auto',
  },
  {
    name: 'weight',
    type: {
      kind: 'choice',
      choices: [
        { name: 'shear', help: 'The shear modulus alone.' },
        {
          name: 'combined',
          help: "The compressibility too, which is faster at a small Poisson's ratio.",
        },
      ],
    },
    help: "What weights the pressure's diagonal mass matrix.",
    default: 'shear',
  },
];

export const SCHUR_CG: IterationMethod = {
  name: 'schur_cg',
  help: 'Conjugate gradients for the pressure, with a solve for the motion in each step.',
  servesPressure: true,
  options: OPTIONS,
  refusal({ hasPressure, order, shapes }, { inner }) {
    if (!hasPressure)
      return 'schur_cg needs a pressure among the unknowns: stokes, or element = taylor_hood.';
    const isQuadratic =
      order === 2 && shapes.every((shape) => ['triangle', 'tetrahedron'].includes(shape));
    if (inner?.choice !== 'multilevel' || isQuadratic) return undefined;
    return 'inner = multilevel needs triangles or tetrahedra of order 2. Leave inner out.';
  },
  start({ operator, preconditioner, rightHandSide, solution }, arena) {
    const { schur } = preconditioner as Operator & { schur?: SchurParts };
    if (!schur || !(operator instanceof SaddlePoint))
      throw new Error('The system has no pressure.');
    return new SchurCg(operator, schur, rightHandSide, solution, arena);
  },
};
