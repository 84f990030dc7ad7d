// Writes each solve that the user has asked for to the editor's log, as the command line prints it.
import { findingsOf } from '../../runs/findings';
import { summaryOf, verdictOf } from '../../runs/summary';
import type { Feature } from '../feature';

export const log: Feature = ({ connection, solving }) => {
  solving.onStart(({ document, tracked: { run, trigger } }) => {
    if (trigger === 'typing') return;
    void run.finished.then(() => {
      const findings = findingsOf(run).map(
        ({ severity, code, message }) => `  ${severity}[${code}]: ${message}`,
      );
      const paragraphs = [
        [`${document.name}: ${verdictOf(run).text}.`],
        ...summaryOf(run),
        findings,
      ];
      connection.console.info(paragraphs.map((lines) => lines.join('\n')).join('\n\n'));
    });
  });
  return {};
};
