// Why the user's own choice of solver is slow, and which would be better.
import { withArena } from '../../kernels/arena';
import type { LinearSystem } from '../../preconditioners/preconditioner';
import type { Remedy } from '../../problem/findings';
import type { SolverPlan } from '../plan';
import { Adviser, type Candidate, type Trials } from './adviser';
import { listed, obstacles, suspects } from './causes';
import { survey } from './survey';

export interface Advice {
  text: string;
  remedy?: Remedy;
}

const WITHOUT_LEVELS = ['none', 'jacobi'];

/** `name` is the slow preconditioner, and `trials` has the iterations that it is heading for. */
export function adviceOn(
  system: LinearSystem,
  plan: SolverPlan,
  name: string,
  trials: Trials,
): Advice {
  const found = survey(system);
  const causes = suspects(system, found);
  const blame = WITHOUT_LEVELS.includes(name)
    ? `The likely cause is that ${name} has no coarse levels, so its iterations grow with the mesh. `
    : causes.length > 0
      ? `The likely cause is ${listed(causes)}. `
      : '';
  const hasOptions = Object.keys(plan.preconditioner?.options ?? {}).length > 0;
  const isPlain = !hasOptions && (plan.iteration?.method.name ?? 'cg') === 'cg';
  const isEasy = obstacles(system, found).length === 0 && !(name === 'multigrid' && isPlain);
  const better = isEasy
    ? 'multigrid'
    : withArena((arena) => new Adviser(system, found, isPlain ? trials : {}, arena).best());
  const { text, remedy } = offer(better === name && isPlain ? undefined : better, plan);
  return { text: blame + text, remedy };
}

/** One setting that leads to the better solver without a conflict with the others. */
function offer(better: Candidate | undefined, plan: SolverPlan): Advice {
  if (!better) return { text: 'No other solver is expected to be faster.' };
  const set = (setting: string, value: string, text = `Try ${setting} = ${value}.`): Advice => ({
    text,
    remedy: { kind: 'set', block: 'solver', setting, value },
  });
  if (plan.subdomains ?? plan.fullMultigrid)
    return { text: 'Without the solver block, a faster solver is chosen.' };
  const isCg = (plan.iteration?.method.name ?? 'cg') === 'cg';
  if (!plan.preconditioner && (better === 'direct' || !isCg))
    return set('method', better === 'direct' ? 'direct' : 'auto');
  if (better !== 'direct') return set('preconditioner', better);
  return plan.iteration
    ? { text: 'Try method = direct, without a preconditioner.', remedy: onlyDirect(plan) }
    : set('preconditioner', 'auto', 'Try preconditioner = auto, which takes the direct solver.');
}

function onlyDirect({ tolerance }: SolverPlan): Remedy {
  const kept = tolerance === undefined ? '' : `; tolerance = ${tolerance}`;
  return { kind: 'replace', text: `solver { method = direct${kept} }` };
}
