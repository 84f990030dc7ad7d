// A survey in words.
import type { LinearSystem } from '../../preconditioners/preconditioner';
import { formatNumber } from '../../problem/wording';
import type { Survey } from './survey';

/** From these values on, multigrid takes about twice its iterations. */
const NOTABLE = { scalarStretch: 5, vectorStretch: 2.8, anisotropy: 20, incompressibility: 12 };
/** The stretch is a mean in which no cell counts for more than 30. */
const LARGEST_TOLD_STRETCH = 29;
/** A body is thin if it has this many times more nodes along it than across. */
const THIN = 6;

/** What is known to slow multigrid down, each as a phrase. */
export function obstacles({ matrix }: LinearSystem, found: Survey): string[] {
  const { phases, jumps, anisotropy, stretch, feltStretch, incompressibility } = found;
  const notableStretch = matrix.blockSize > 1 ? NOTABLE.vectorStretch : NOTABLE.scalarStretch;
  // Cells that are stretched along the stiff direction make up for it.
  const isMadeUpFor = stretch > notableStretch && feltStretch < notableStretch;
  const hasAnisotropy = anisotropy > NOTABLE.anisotropy && !isMadeUpFor;
  const times = stretch > LARGEST_TOLD_STRETCH ? '30 or more' : formatNumber(stretch, 2);
  const poisson = incompressibility / (2 + 2 * incompressibility);
  return [
    phases && jumps && `a contrast of ${roughly(phases.contrast)} with jumps ${jumps}`,
    hasAnisotropy && `an anisotropy of ${roughly(anisotropy)}`,
    Math.min(stretch, feltStretch) > notableStretch && `cells stretched ${times} times`,
    incompressibility > NOTABLE.incompressibility &&
      `a Poisson's ratio of ${formatNumber(poisson, 7)}`,
  ].filter((phrase) => typeof phrase === 'string');
}

/** The obstacles, and a contrast that may or may not be one. */
export function suspects(system: LinearSystem, found: Survey): string[] {
  const { phases, jumps } = found;
  const contrast = phases && !jumps ? [`a contrast of ${roughly(phases.contrast)}`] : [];
  return [...obstacles(system, found), ...contrast];
}

export function whyFactorIsCheap({ mesh }: LinearSystem, box: number[]): string {
  const isThin = box[0] > THIN * box[mesh.dimension - 1];
  if (mesh.dimension < 3) return 'the factor of a plane problem is cheap';
  return isThin ? 'the factor of so thin a body is cheap' : 'a factor of this size costs less';
}

export function listed(phrases: string[]): string {
  return phrases.length > 1
    ? `${phrases.slice(0, -1).join(', ')} and ${phrases.at(-1)}`
    : phrases[0];
}

function roughly(ratio: number): string {
  return ratio < 1e4 ? formatNumber(ratio, 2) : ratio.toExponential(0).replace('e+', 'e');
}
