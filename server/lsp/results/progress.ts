// Shows a solve that the user has asked for as work in progress, which can be cancelled.
import { progressOf } from '../../runs/progress';
import type { Run } from '../../runs/run';
import { formatProgress } from '../../runs/wording';
import { ignoreFailure } from '../changes';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';

export const progress: Feature = ({ connection, documents, solving }) => {
  async function follow(document: ProblemDocument, run: Run): Promise<void> {
    const reporter = await connection.window.createWorkDoneProgress();
    // A notification would turn `[text](address)` in a file's name into a link.
    const title = `Solving ${document.name.replace(/[[\]]/g, '')}`;
    let percentage = 0;
    reporter.begin(title, percentage, formatProgress(run), true);
    reporter.token.onCancellationRequested(() => run.cancel());
    const subscription = documents.onChange((changed) => {
      if (changed !== document) return;
      percentage = Math.max(percentage, Math.floor(100 * progressOf(run)));
      reporter.report(percentage, formatProgress(run));
    });
    await run.finished;
    subscription.dispose();
    reporter.done();
  }

  solving.onStart(({ document, tracked }) => {
    if (tracked.trigger !== 'typing') ignoreFailure(follow(document, tracked.run));
  });
  return {};
};
