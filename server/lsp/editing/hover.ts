import { MarkupKind } from 'vscode-languageserver';
import type { SolverChoice } from '../../../solver/problem/events';
import { formatCount, formatNumber } from '../../../solver/problem/wording';
import { helpFor } from '../../language/services/hover';
import { mentionAt, type Sense } from '../../language/services/symbols';
import { formatSolver } from '../../runs/wording';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';
import { codeBlock, escapeMarkdown, markdownTable } from '../markdown';

export const hover: Feature = ({ connection, documents }) => {
  connection.onHover(({ textDocument, position }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return null;
    const { model } = document.compilation;
    const mention = mentionAt(model, document.text.offsetAt(position));
    const help = mention && helpFor(model, mention.sense);
    if (!help) return null;

    const choice = isAboutSolver(document, mention.sense) ? document.solverChoice : undefined;
    const parts = [
      ...(help.code === undefined ? [] : [codeBlock(help.code, 'fep')]),
      ...(help.comment === undefined ? [] : [escapeMarkdown(help.comment)]),
      ...help.paragraphs,
      ...(choice ? describeChoice(choice) : []),
    ];
    const contents = { kind: MarkupKind.Markdown, value: parts.join('\n\n') };
    return { contents, range: document.toRange(mention) };
  });
  return { hoverProvider: true };
};

/** Without a `solver` block, its results stand at `physics`. */
function isAboutSolver({ compilation }: ProblemDocument, sense: Sense): boolean {
  if (sense.kind === 'setting') return ['method', 'preconditioner'].includes(sense.setting.name);
  const home = compilation.anchors.solver ? 'solver' : 'physics';
  return sense.kind === home || (sense.kind === 'statement' && sense.word === home);
}

function describeChoice(choice: SolverChoice): string[] {
  const { levels, reason } = choice;
  const heading = ['---', `**${escapeMarkdown(formatSolver(choice))}.** ${escapeMarkdown(reason)}`];
  if (levels.length === 0) return heading;

  const width = Math.max(...levels.map(({ description }) => description.length));
  const rows = levels.map(({ description, unknowns, nonzeros }, index) => [
    String(index + 1),
    formatCount(unknowns),
    formatCount(nonzeros),
    description.padEnd(width),
  ]);
  const table = markdownTable([['level', 'unknowns', 'nonzeros', ''], ...rows]);
  if (levels.length === 1) return [...heading, table];
  const complexity = levels.reduce((sum, { nonzeros }) => sum + nonzeros, 0) / levels[0].nonzeros;
  return [
    ...heading,
    table,
    `All levels together hold ${formatNumber(complexity, 3)} times the nonzeros of the first.`,
  ];
}
