// The nonlinear V- and W-cycles: a level is solved by a few steps of flexible conjugate gradients.
import type { Setting, Settings } from '../../problem/settings';
import { oneOf } from '../multilevel/options';

export const CYCLE: Setting = {
  name: 'cycle',
  type: oneOf({
    V: 'One step of conjugate gradients on each coarser level.',
    W: 'Two steps, so that the iterations do not grow with the levels.',
  }),
  help: 'How often a level visits the next.',
  default: 'W',
};

export function visitsOf({ cycle }: Settings): number {
  return cycle?.choice === 'V' ? 1 : 2;
}
