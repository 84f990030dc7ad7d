// The state of a document in a few words, and that of each `expect`.
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { counted } from '../../../solver/problem/wording';
import { decodeText } from '../../language';
import {
  EXPECTATIONS_REQUEST,
  STATUS_NOTIFICATION,
  type DocumentStatus,
  type ExpectationStatus,
} from '../../protocol';
import { readProblemBytes } from '../../runs/files';
import { expectationOf, hasSucceeded } from '../../runs/findings';
import { verdictOf } from '../../runs/summary';
import { formatProgress } from '../../runs/wording';
import { onNewValue } from '../changes';
import { ProblemDocument } from '../document';
import type { Feature } from '../feature';

export const status: Feature = ({ connection, documents, options }) => {
  if (options.showsStatus) {
    onNewValue(
      documents,
      statusOf,
      (value) => void connection.sendNotification(STATUS_NOTIFICATION, value),
    );
  }
  connection.onRequest(EXPECTATIONS_REQUEST, ({ uri }: { uri: string }) =>
    expectationsOf(documents.get(uri) ?? readDocument(uri)),
  );
  return {};
};

export function statusOf(document: ProblemDocument): DocumentStatus {
  const { uri, isSolvingOnRequest: isCancellable } = document;
  return { uri, ...stateOf(document), isCancellable, expectations: expectationsOf(document) };
}

/** Quotes no text of the user's, since a notification would turn parts of it into links. */
export function adviceOn(document: ProblemDocument): string {
  const error = document.diagnostics.find(({ severity }) => severity === 'error');
  if (!error) return 'See the Problems panel.';
  return `Mend the error on line ${document.toRange(error.range).start.line + 1} first.`;
}

function stateOf(document: ProblemDocument): Pick<DocumentStatus, 'state' | 'summary'> {
  const { compilation, current, shown } = document;
  if (!compilation.isSolvable || current?.run.status === 'invalid') {
    const errors = document.diagnostics.filter(({ severity }) => severity === 'error');
    return { state: 'invalid', summary: counted(errors.length, 'error') };
  }
  if (current?.run.kind !== 'solve' || current.stoppedBy === 'edit') {
    if (shown) return { state: 'stale', summary: 'Results are stale' };
    return { state: 'unsolved', summary: 'Not solved yet' };
  }

  const { run, stoppedBy } = current;
  if (run.status === 'running') return { state: 'running', summary: formatProgress(run) };
  if (stoppedBy) return { state: 'stopped', summary: 'Too long for live solving' };
  const summary = verdictOf(run).text;
  if (run.status === 'cancelled') return { state: 'stopped', summary };
  if (run.status === 'failed') return { state: 'failed', summary };
  return { state: hasSucceeded(run) ? 'solved' : 'missed', summary };
}

function expectationsOf(document: ProblemDocument): ExpectationStatus[] {
  const run = document.current?.run;
  return document.compilation.anchors.expectations.map((anchor, index) => {
    const range = document.toRange(anchor);
    const label = document.text.getText(range).replace(/\s+/g, ' ');
    return { label, range, result: run && expectationOf(run, index) };
  });
}

function readDocument(uri: string): ProblemDocument {
  const file = URI.parse(uri).fsPath;
  const text = TextDocument.create(uri, 'fep', 0, decodeText(readProblemBytes(file)));
  return new ProblemDocument(text, path.dirname(file));
}
