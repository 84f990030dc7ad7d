// Publishes what the language and the solver have found.
import { DiagnosticSeverity, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import type { Diagnostic } from '../../language';
import { onNewValue } from '../changes';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
};

export const diagnostics: Feature = ({ connection, documents }) => {
  onNewValue(
    documents,
    (document) => ({
      uri: document.uri,
      version: document.text.version,
      diagnostics: document.diagnostics.map((diagnostic) => toLspDiagnostic(document, diagnostic)),
    }),
    (published) => void connection.sendDiagnostics(published),
  );
  documents.onClose(({ uri }) => void connection.sendDiagnostics({ uri, diagnostics: [] }));
  return {};
};

export function toLspDiagnostic(
  document: ProblemDocument,
  { severity, code, message, range }: Diagnostic,
): LspDiagnostic {
  return {
    source: 'lamella',
    severity: SEVERITIES[severity],
    code,
    message,
    range: document.toRange(range),
  };
}
