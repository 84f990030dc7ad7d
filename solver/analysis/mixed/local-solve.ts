// The solve of a small mixed problem in which some nodes keep the values that they have.
import type { Discretisation } from '../../discretisation/discretisation';
import type { PressureSpace } from '../../discretisation/mixed/pressure-space';
import { forEachNodeOnce, nodePosition } from '../../elements/space';
import type { Arena } from '../../kernels/arena';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { holdInMatrix, type HeldNodes } from '../../linalg/held-nodes';
import type { Operator } from '../../linalg/operator';
import { SaddlePoint } from '../../linalg/saddle-point';
import { copy } from '../../linalg/vectors';
import { blockDiagonalOf, pressureSweep } from '../../preconditioners/saddle/block-diagonal';
import { solveByMinres } from './solvers';
import { MixedUnknowns, saddleBlocks } from './system';

const REDUCTION = 1e-8;
const MOST_ITERATIONS = 200;

export interface KeptNodes {
  /** Adds them to the held nodes of the motion. */
  alsoHolding(held: HeldNodes): HeldNodes;
  /** Where the pressure is kept. That also sets its level. */
  includes(position: number[]): boolean;
}

/** `values` has the prescribed values, and is completed in place. */
export function solveMixedLocally(
  discretisation: Discretisation,
  pressure: PressureSpace,
  kept: KeptNodes,
  values: Float64Array,
  arena: Arena,
): void {
  const motion = discretisation.ofMotion();
  const held = kept.alsoHolding(motion.constraints.held);
  const stiffness = motion.assembleMatrix(arena);
  holdInMatrix(stiffness, held);
  const saddle = new SaddlePoint(
    saddleBlocks(discretisation, pressure, stiffness, held, arena),
    arena,
  );
  const keptPressures: number[] = [];
  forEachNodeOnce(pressure.space, (node, block, cell, local) => {
    const position = nodePosition(pressure.space, { block, cell }, local);
    if (kept.includes(position)) keptPressures.push(...pressure.numbersAt(node));
  });

  const [residual, correction] = [arena.reals(saddle.size), arena.reals(saddle.size)];
  pressure.lower(values);
  const unknowns = new MixedUnknowns(pressure, held, 1);
  unknowns.residualOf(discretisation, discretisation.assembleLoad(arena), values, residual);
  const onPressure = leavingOut(keptPressures, pressureSweep(saddle.blocks, arena), arena);
  const preconditioner = blockDiagonalOf(cholesky(stiffness, arena), onPressure);
  solveByMinres(saddle, preconditioner, residual, correction, REDUCTION, MOST_ITERATIONS);
  unknowns.addField(correction, values);
}

/** An iteration with this preconditioner neither moves these unknowns nor heeds their equations. */
function leavingOut(unknowns: number[], whole: Operator, arena: Arena): Operator {
  const masked = arena.reals(whole.size);
  return {
    size: whole.size,
    apply(load, result) {
      copy(load, masked);
      for (const unknown of unknowns) masked[unknown] = 0;
      whole.apply(masked, result);
      for (const unknown of unknowns) result[unknown] = 0;
    },
  };
}
