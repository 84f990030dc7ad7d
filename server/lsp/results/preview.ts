// Keeps the preview told of one document, and passes its questions on to the solver processes.
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { shapesOf } from '../../../solver/drawing/shape-curves';
import type { SourceId } from '../../../solver/problem/findings';
import type { Problem } from '../../../solver/problem/problem';
import type { Settings } from '../../../solver/problem/settings';
import { PREVIEW, type Excerpt, type FollowParams } from '../../protocol-preview';
import type { PreviewState, ViewParams } from '../../protocol-preview';
import { CallError } from '../../runs/files';
import type { Run } from '../../runs/run';
import { askView, studyOf } from '../../runs/views';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';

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
  const parts: { source: SourceId; settings?: Settings }[] = [
    ...[domain, ...shapesOf(problem), ...selections, ...queries],
    ...[...materials, ...conditions],
  ];
  const { compilation } = document;
  const text = document.text.getText();
  const excerpts = parts.map(({ source, settings = {} }): [SourceId, Excerpt] => {
    // The source of a block is its head, but it reaches to its last setting.
    const head = compilation.rangeOf(source);
    const ends = Object.values(settings).map((value) => value && compilation.rangeOf(value.source));
    const end = Math.max(head.end, ...ends.map((range) => range?.end ?? 0));
    const range = document.toRange({ start: head.start, end });
    return [source, { range, text: shortened(text.slice(head.start, head.end)) }];
  });
  return Object.fromEntries(excerpts);
}

function shortened(head: string): string {
  const text = head.replace(/\s+/g, ' ');
  return text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text;
}
