// The state of a run in words, the same in the editor and on the command line.
import type { NewtonProgress, Phase, SolverChoice, Step } from '../../solver/problem/events';
import { counted, formatNumber, formatPercent } from '../../solver/problem/wording';
import type { CaseState } from './case-state';
import type { Run } from './run';

const BARS = '▁▂▃▄▅▆▇█';
const SPARKLINE_LENGTH = 10;

const ACTIVITIES: Record<Phase, string> = {
  mesh: 'meshing',
  assemble: 'assembling',
  setup: 'preparing the solver',
  solve: 'solving',
  estimate: 'estimating the error',
};

export function formatSeconds(seconds: number): string {
  return seconds < 0.995 ? `${Math.round(1000 * seconds)} ms` : `${formatNumber(seconds, 3)} s`;
}

export function formatSolver({ method, preconditioner }: SolverChoice): string {
  return preconditioner === 'none' || !preconditioner ? method : `${method} + ${preconditioner}`;
}

/** The mean factor by which an iteration has shrunk the residual. */
export function formatRate(residuals: number[]): string | undefined {
  const iterations = residuals.length - 1;
  const rate = (residuals[iterations] / residuals[0]) ** (1 / iterations);
  if (iterations < 1 || !Number.isFinite(rate)) return undefined;
  // Near 1, it is the distance from 1 that matters.
  const nines = rate < 1 ? Math.floor(-Math.log10(1 - rate)) : 0;
  return formatNumber(rate, 2 + Math.min(nines, 4));
}

/** The estimate over the true error. There is none where the true error is rounding noise. */
export function formatEffectivity({ estimate, trueError = 0 }: Step): string | undefined {
  return trueError > 1e-12 ? (estimate / trueError).toFixed(2) : undefined;
}

/** The residuals on a logarithmic scale of at least four decades, so that a stall looks flat. */
export function sparkline(residuals: number[]): string {
  const decades = residuals.filter(Number.isFinite).map((r) => Math.log10(Math.max(r, 1e-17)));
  if (decades.length < 2) return '';
  const length = Math.min(decades.length, SPARKLINE_LENGTH);
  const samples = Array.from(
    { length },
    (_, index) => decades[Math.round((index * (decades.length - 1)) / (length - 1))],
  );
  const top = Math.max(...samples);
  const span = Math.max(top - Math.min(...samples), 4);
  return samples
    .map((sample) => BARS[Math.round((BARS.length - 1) * (1 - (top - sample) / span))])
    .join('');
}

function lastDefect({ defects }: NewtonProgress): string {
  return formatNumber(defects[defects.length - 1], 2);
}

/** Such as `Newton: 5 steps (2 damped), defect 3e-9 █▇▅▂▁`. */
export function formatNewton(newton: NewtonProgress): string {
  const { defects, dampings, coarser } = newton;
  const damped = dampings.filter((share) => share < 1).length;
  const steps = [...coarser, counted(dampings.length, 'step')].join(' + ');
  const remark = damped > 0 ? ` (${damped} damped)` : '';
  return `Newton: ${steps}${remark}, defect ${lastDefect(newton)} ${sparkline(defects)}`.trimEnd();
}

/** What a running case is doing, such as `step 3: assembling 1 200 unknowns`. */
export function formatActivity({ phase, inspection, residuals, newton }: CaseState): string {
  if (!phase) return 'checking';
  const step = inspection?.accuracy === undefined ? '' : `step ${phase.step + 1}: `;
  const size = phase.unknowns === undefined ? '' : `, ${counted(phase.unknowns, 'unknown')}`;
  const isIterating = phase.phase === 'solve' && residuals.length > 1;
  const iteration = isIterating ? `, iteration ${residuals.length - 1}` : '';
  const defect =
    newton && phase.phase !== 'estimate' ? `, Newton defect ${lastDefect(newton)}` : '';
  return `${step}${ACTIVITIES[phase.phase]}${size}${iteration}${defect}`;
}

export function formatProgress(run: Run): string {
  const { current, cases } = run;
  const estimate = current.steps.at(-1)?.estimate;
  const parts = [
    run.sweep && `case ${cases.indexOf(current) + 1} of ${cases.length}`,
    formatActivity(current),
    estimate !== undefined && `error ${formatPercent(estimate)}`,
  ];
  return parts.filter(Boolean).join(' · ');
}
