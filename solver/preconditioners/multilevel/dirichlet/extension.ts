// The extension X of values on the shared nodes into the subdomains, near to the harmonic one:
// exact on the coarsest level, then interpolated and smoothed level by level. It needs no exchange.
import { multiply, transpose, type BlockMatrix } from '../../../linalg/block-matrix';
import type { Operator } from '../../../linalg/operator';
import { picking, placesIn } from '../../../linalg/submatrix';
import { clear, combine, copy } from '../../../linalg/vectors';
import { interiorSolver } from '../levels/direct';
import type { Level, Transfer } from '../levels/level';
import { Selection } from '../levels/selection';
import { gaussSeidel } from '../smoothers/gauss-seidel';
import { BACKWARD, FORWARD, type Smoother } from '../smoothers/smoother';

export interface Extension {
  level: Level;
  /** That of the next level. */
  inner?: Extension;
  /** Of overlapping vectors. `given` is zero inside the subdomains. */
  extend(given: Float64Array, result: Float64Array): void;
  /** The transpose, of adding vectors. */
  condense(load: Float64Array, result: Float64Array): void;
}

export function extensionOn(level: Level, sweeps: number): Extension {
  if (!level.below) return harmonicExtension(level);
  return new SmoothedExtension(level, level.below, extensionOn(level.below.coarse, sweeps), sweeps);
}

/** X C Xᵀ, for a C that preconditions the Schur complement on the shared nodes. */
export function throughInterface(extension: Extension, onInterface: Operator): Operator {
  const { level } = extension;
  const interior = new Selection(level, 'interior');
  const [load, values] = [level.vector(), level.vector()];
  return {
    size: level.size,
    apply(b, x) {
      extension.condense(b, load);
      onInterface.apply(load, values);
      interior.clear(values);
      extension.extend(values, x);
    },
  };
}

function harmonicExtension(level: Level): Extension {
  const inverse = interiorSolver(level);
  const interior = new Selection(level, 'interior');
  const work = level.vector();
  return {
    level,
    extend(given, result) {
      level.operator.apply(given, work);
      inverse.apply(work, result);
      combine(1, given, -1, result);
    },
    condense(load, result) {
      inverse.apply(load, work);
      interior.clear(level.defect(load, work, result));
    },
  };
}

class SmoothedExtension implements Extension {
  private readonly interior: Selection;
  private readonly shared: Selection;
  private readonly smooth: Smoother;
  /** Takes the values of the nodes that the next level has. */
  private readonly injection: BlockMatrix;
  private readonly injectionBack: BlockMatrix;
  private readonly work: Record<'values' | 'defect' | 'coarseInput' | 'coarseResult', Float64Array>;

  constructor(
    readonly level: Level,
    private readonly below: Transfer,
    readonly inner: Extension,
    private readonly sweeps: number,
  ) {
    const { coarse } = below;
    const { arena, nesting } = level.layout;
    this.interior = new Selection(level, 'interior');
    this.shared = new Selection(level, 'shared');
    this.smooth = gaussSeidel(this.interior);
    const rowOf = placesIn(level.nodes, nesting.depths.length);
    const sources = coarse.copies.rows.map((row, at) =>
      level.copies.copyIn(coarse.copies.subdomains[at], rowOf[coarse.nodes[row]]),
    );
    this.injection = picking(sources, level.copies.count, arena);
    this.injectionBack = transpose(this.injection, arena);
    this.work = {
      values: level.vector(),
      defect: level.vector(),
      coarseInput: coarse.vector(),
      coarseResult: coarse.vector(),
    };
  }

  extend(given: Float64Array, result: Float64Array): void {
    const { coarseInput, coarseResult, defect: noLoad } = this.work;
    multiply(this.injection, given, 'set', coarseInput);
    this.inner.extend(coarseInput, coarseResult);
    this.below.interpolate(coarseResult, 'set', result);
    this.shared.clear(result);
    combine(1, given, 1, result);
    clear(noLoad);
    for (let sweep = 0; sweep < this.sweeps; sweep++) this.smooth(FORWARD, noLoad, result);
  }

  condense(load: Float64Array, result: Float64Array): void {
    const { values, defect, coarseInput, coarseResult } = this.work;
    clear(values);
    for (let sweep = 0; sweep < this.sweeps; sweep++) this.smooth(BACKWARD, load, values);
    copy(this.level.defect(load, values, defect), result);
    this.interior.clear(result);
    this.shared.clear(defect);
    this.below.restrict(defect, coarseInput);
    this.inner.condense(coarseInput, coarseResult);
    multiply(this.injectionBack, coarseResult, 'add', result);
  }
}
