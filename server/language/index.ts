export type * from './compilation';
export { compile } from './compile';
export { decodeText } from './decoding';
export type { Diagnostic, Fix, TextEdit, TextRange } from './diagnostics';
export { formatText } from './services/formatter';
