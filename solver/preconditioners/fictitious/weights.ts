// The weight m of each hat φ in the sum of m φ φᵀ. A hat that is not admitted has 0.
import { withArena } from '../../kernels/arena';
import { galerkinProduct } from '../../linalg/galerkin';
import { diagonalBlocks } from '../../linalg/sparse-matrix';
import type { LinearSystem } from '../preconditioner';
import { Centres } from './centres';
import { fathersOf, type GridLevel } from './grid-levels';
import type { Overlay } from './overlay';

export type WeightRule = 'inner' | 'outer' | 'energy' | 'support';

export interface Hats {
  system: LinearSystem;
  overlay: Overlay;
  levels: GridLevel[];
  diagonal: Float64Array;
  isHeld: Uint8Array;
}

/** One list for each level. */
export function weightsOf(rule: WeightRule, hats: Hats): Float64Array[] {
  if (rule === 'support') return clearOfSupports(hats);
  const { system, overlay, levels, diagonal, isHeld } = hats;
  const centres = new Centres(system, overlay, diagonal, isHeld);
  const energies = rule === 'energy' ? energiesOfHats(hats) : undefined;
  return levels.map(({ keys, reached }, level) =>
    Float64Array.from(keys, (key, hat) => {
      const atCentre = centres.diagonalAt(key, reached[hat]);
      if (atCentre === 0) return 0;
      return rule === 'outer' ? 1 : 1 / (energies?.[level][hat] ?? atCentre);
    }),
  );
}

/** The diagonals of the Galerkin products. */
function energiesOfHats({ system, levels }: Hats): Float64Array[] {
  return withArena((scratch) => {
    let { matrix } = system;
    return levels.map(({ restriction, interpolation }) => {
      matrix = galerkinProduct(restriction, matrix, interpolation, scratch);
      return diagonalBlocks(matrix, scratch).slice();
    });
  });
}

/** One weight for the finest hats, and for the coarser ones that vanish at all held nodes. */
function clearOfSupports({ overlay, levels, diagonal, isHeld }: Hats): Float64Array[] {
  const weight = diagonal.length / diagonal.reduce((sum, entry) => sum + entry);
  let touching = new Set(overlay.images.filter((_, node) => isHeld[node]));
  return levels.map(({ keys, step }) => {
    const weights = Float64Array.from(keys, (key) => (step > 1 && touching.has(key) ? 0 : weight));
    touching = new Set([...touching].flatMap((key) => fathersOf(key, step, overlay.width)));
    return weights;
  });
}
