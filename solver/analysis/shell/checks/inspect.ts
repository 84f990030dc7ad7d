// All that can be known of a shell without solving it.
import { MEMORY_LIMIT } from '../../../kernels/heap';
import { ProblemError, type Finding } from '../../../problem/findings';
import { numberOf } from '../../../problem/settings';
import { formatBytes, formatCount } from '../../../problem/wording';
import { ADINI, BFS } from '../../../shells/assembly/elements';
import { firstGrid } from '../../../shells/surface/first-grid';
import { switchingData } from '../../../shells/surface/jumps';
import { Layout } from '../../../shells/model/layout';
import { ShellModel } from '../../../shells/model/model';
import { ShellSpace } from '../../../shells/assembly/space';
import { Supports } from '../../../shells/assembly/supports';
import { Surface, type ShellProblem } from '../../../shells/surface/surface';
import { requireRoomToAdapt } from '../../checks/inspect';
import type { Plan } from '../../plan';
import { faultsInShellData, lockingAdini, thickShells } from './data';
import { falseSymmetries, freeParts, reactionsWithoutSupport } from './supports';
import { openSeams, requireAreaEverywhere, requireRegularSurface } from './surface';

/** For the matrices of a grid and of the four times finer one that checks it, and their solvers. */
export const BYTES_PER_CELL = 125_000;

export function firstSpace(problem: ShellProblem, plan: Plan): ShellSpace {
  const surface = new Surface(problem);
  requireRegularSurface(surface);
  const switching = switchingData(surface);
  const grid = firstGrid(surface, switching, (cells) => {
    if (cells * BYTES_PER_CELL <= MEMORY_LIMIT) return;
    const message =
      `This grid would have ${formatCount(cells)} cells and, with its error estimate, need ` +
      `${formatBytes(cells * BYTES_PER_CELL)} of memory, where ${formatBytes(MEMORY_LIMIT)} can ` +
      'be had. Make it coarser, and let adapt { } refine it where that pays.';
    throw new ProblemError('too-large', message, plan.meshSource);
  });
  const element = problem.mesh?.settings.element?.choice === ADINI.name ? ADINI : BFS;
  return new ShellSpace(
    new ShellModel(surface, new Layout(surface, grid, switching)),
    grid,
    element,
  );
}

export function inspectShell(space: ShellSpace, plan: Plan): Finding[] {
  const { problem, layout, surface } = space.model;
  requireAreaEverywhere(space);
  const faults = [
    ...layout.findings,
    ...faultsInShellData(space),
    ...falseSymmetries(space),
    ...pointsOutside(space.model),
    ...missingLevels(space, plan),
  ];
  const findings = [...faults, ...openSeams(surface)];
  if (faults.some(({ severity }) => severity === 'error')) return findings;

  findings.push(...thickShells(space), ...(plan.adapt ? [] : lockingAdini(space)));
  if (problem.omitted.includes('condition')) return findings;
  return [
    ...findings,
    ...freeParts(space),
    ...reactionsWithoutSupport(space),
    ...findingOf(() => new Supports(space)),
    ...findingOf(() => requireRoomToAdapt(space, plan)),
  ];
}

function findingOf(work: () => unknown): Finding[] {
  try {
    work();
    return [];
  } catch (error) {
    if (error instanceof ProblemError) return [error.finding];
    throw error;
  }
}

function pointsOutside(model: ShellModel): Finding[] {
  const findings = model.problem.queries.flatMap((query) =>
    query.kind === 'at' ? findingOf(() => model.pointOnShell(query.point, query.source)) : [],
  );
  return [...new Map(findings.map((finding) => [finding.source, finding])).values()];
}

/** Refinement adds levels, and until it has, the finest one stands in. */
function missingLevels({ grid, model: { problem } }: ShellSpace, plan: Plan): Finding[] {
  const chosen = [problem.solver?.settings ?? {}, ...(problem.compare?.candidates ?? [])];
  return chosen.flatMap(({ preconditioner }): Finding[] => {
    const level = preconditioner?.options?.coarse_level;
    if (plan.adapt || !level || (numberOf(level) ?? 0) <= grid.finestLevel) return [];
    const message =
      `The finest level of this grid is ${grid.finestLevel}. Lower coarse_level, or choose ` +
      'cells whose counts can be halved more often.';
    return [{ severity: 'error', code: 'unmet-need', message, source: level.source }];
  });
}
