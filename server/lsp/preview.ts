// Keeps the preview told of one document, and passes its questions on to the solver processes.
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { SourceId } from '../../solver/problem/findings';
import type { Problem } from '../../solver/problem/problem';
import { shapesOf } from '../../solver/drawing/shape-curves';
import { PREVIEW, type Excerpt, type FollowParams } from '../protocol-preview';
import type { PreviewState, ViewParams } from '../protocol-preview';
import { CallError } from '../runs/files';
import type { Run } from '../runs/run';
import { askView, studyOf } from '../runs/views';
import type { ProblemDocument } from './document';
import type { Feature } from './feature';

const EXCERPT_LENGTH = 48;

export const preview: Feature = ({ connection, documents }) => {
  let followed: string | undefined;
  const tell = (document: ProblemDocument | undefined): void => {
    if (!document || document.uri !== followed) return;
    void connection.sendNotification(PREVIEW.state, stateOf(document));
  };
  documents.onChange(tell);
  connection.onNotification(PREVIEW.follow, ({ uri }: FollowParams) => {
    followed = uri;
    tell(documents.get(uri ?? ''));
  });

  connection.onRequest(PREVIEW.view, async ({ uri, run, view, file }: ViewParams) => {
    const { latest, shown } = documents.get(uri) ?? {};
    const cases = [latest, shown].flatMap((tracked) => tracked?.run.cases ?? []);
    const state = cases.find(({ job }) => job?.id === run);
    try {
      if (!state) throw new CallError('no-picture', 'These results are no longer kept.');
      await askView(state, view, file);
      return null;
    } catch (error) {
      return new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
    }
  });
  return {};
};

function stateOf(document: ProblemDocument): PreviewState {
  const { uri, compilation, current, shown } = document;
  const error = document.diagnostics.find(({ severity }) => severity === 'error');
  const solve = current?.run.kind === 'solve' ? current : shown;
  return {
    uri,
    error: error && { message: error.message, range: document.toRange(error.range) },
    isSolvable: compilation.isSolvable,
    isSolving: current?.run.kind === 'solve' && current.run.status === 'running',
    modelRun: current && modelRunOf(current.run),
    excerpts: compilation.problem ? excerptsOf(document, compilation.problem) : {},
    solve: solve && {
      study: studyOf(solve.run),
      runs: solve.run.cases.map(({ job }) => job?.id ?? null),
      isStale: solve.isStale,
    },
  };
}

/** A problem with errors may have been meshed too, and is then worth seeing most of all. */
function modelRunOf({ cases: [{ inspection, status, job }] }: Run): number | undefined {
  return inspection || status === 'invalid' ? job?.id : undefined;
}

function excerptsOf(document: ProblemDocument, problem: Problem): Record<SourceId, Excerpt> {
  const { domain, materials, conditions, selections, queries } = problem;
  const parts = [
    domain,
    ...shapesOf(problem),
    ...materials,
    ...conditions,
    ...selections,
    ...queries,
  ];
  const text = document.text.getText();
  const excerpts = parts.map(({ source }): [SourceId, Excerpt] => {
    const range = document.compilation.rangeOf(source);
    return [
      source,
      { range: document.toRange(range), text: oneLine(text.slice(range.start, range.end)) },
    ];
  });
  return Object.fromEntries(excerpts);
}

/** A block that is too long to show gives only its head. */
function oneLine(statement: string): string {
  const whole = statement.replace(/#.*/g, '').replace(/\s+/g, ' ');
  const isShort = whole.length <= EXCERPT_LENGTH && !statement.includes('\n');
  const text = isShort ? whole : whole.split('{')[0].trimEnd();
  return text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text;
}
