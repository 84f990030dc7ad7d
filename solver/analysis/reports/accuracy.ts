// What to tell the user about the adaptive loop.
import { placeIn, type Model } from '../../discretisation/model';
import type { Refinement } from '../../mesh/mesh';
import type { Finding, Remedy, SourceId } from '../../problem/findings';
import { formatCount, formatNumber, formatPercent } from '../../problem/wording';
import { remainderOf, type Goal } from './goals';
import type { Plan } from '../plan';
import { worstCell, type Obstacle, type Strategy } from '../adaptive/refinement';
import type { SolvedMesh } from '../step/step';

export function missedGoal(
  solved: SolvedMesh,
  plan: Plan,
  goal: Goal,
  obstacle: Obstacle,
): Finding {
  const { model } = solved.discretisation;
  const size = (solved.lowOrder ?? solved.discretisation).unknownCount;
  const { report, reached, wanted, indicators } = goal;
  const place = placeIn(model, worstCell(solved.discretisation, indicators).centre);
  // On the best mesh the indicators' sum falls like N^(-2p/d).
  const growth = remainderOf(goal) ** (-model.dimension / (2 * (solved.lowOrder ? 1 : plan.order)));
  const limit = Number((3 * size * Math.min(growth, 1e6)).toPrecision(1));

  const eased = `${formatNumber(120 * reached, 2)} %`;
  const settle: Remedy = { kind: 'set', block: 'adapt', setting: 'accuracy', value: eased };
  const raise: Remedy = { kind: 'set', block: 'adapt', setting: 'max_unknowns', value: `${limit}` };
  return {
    severity: 'error',
    code: 'accuracy-missed',
    message:
      `The ${report ? `error bar of ${report.name}` : 'estimated error'} is ` +
      `${formatPercent(reached)} with ${formatCount(size)} unknowns, above the ` +
      `${formatPercent(wanted, 4)} asked for. The error is largest near ${place}. ` +
      adviceOn(obstacle, plan, reached, limit),
    source: report?.source ?? plan.adapt?.source ?? plan.meshSource,
    remedies: [...(obstacle === 'max_unknowns' ? [raise] : []), ...(report ? [] : [settle])],
  };
}

function adviceOn(
  obstacle: Obstacle,
  { order, solver }: Plan,
  reached: number,
  limit: number,
): string {
  const ease = `ask for less accuracy${order < 3 ? ` or use order = ${order + 1}` : ''}`;
  const singular =
    'The solution is singular there: round the corner, smooth the data or ask for less.';
  switch (obstacle) {
    case 'max_unknowns':
      return `Refining stopped at max_unknowns. Raise it to about ${formatCount(limit)}, or ${ease}.`;
    case 'memory':
      return `A finer mesh would not fit in memory: ${ease}.`;
    case 'resolution':
      return `Cells there are as small as numbers can tell apart. ${singular}`;
    case 'stagnation':
      if (reached < 1e-7) return 'Rounding errors hide what refinement gains: ask for less.';
      if (solver.tolerance) return 'Refining no longer lowers it: tighten or remove tolerance.';
      return `Refining no longer lowers it. ${singular}`;
  }
}

export function nonLocalRefinement(
  strategy: Exclude<Strategy, 'local'>,
  source: SourceId,
): Finding {
  const what =
    strategy === 'split'
      ? 'so they were split into simplices, which can'
      : 'so each step halves every edge. To refine only where it pays, leave out shape or set refinement = hanging_nodes';
  const message = `Cells of this shape cannot be bisected, ${what}.`;
  return { severity: 'information', code: 'refinement-strategy', message, source };
}

export function heldBackVertex(
  model: Model,
  { mesh, heldBack }: Refinement,
  source: SourceId,
): Finding {
  const first = (heldBack?.[0] ?? 0) * mesh.dimension;
  const place = placeIn(model, mesh.coordinates.subarray(first, first + mesh.dimension));
  const message =
    `The first mesh is too coarse for refinement to follow the curved face near ${place}, and ` +
    'the error estimate does not see that. Start from a smaller mesh size.';
  return { severity: 'warning', code: 'coarse-geometry', message, source };
}
