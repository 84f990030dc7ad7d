// A progress bar on standard error, which clears itself.
import { Presets, SingleBar } from 'cli-progress';
import { progressOf } from '../runs/progress';
import type { Run } from '../runs/run';
import { formatProgress } from '../runs/wording';

const STEPS = 100;

export function showProgress(run: Run): void {
  const bar = new SingleBar(
    { format: '{bar} {activity}', barsize: 24, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(STEPS, 0, { activity: formatProgress(run) });
  run.onEvent(() => {
    if (run.status !== 'running') bar.stop();
    else bar.update(Math.floor(STEPS * progressOf(run)), { activity: formatProgress(run) });
  });
}
