import type { Compilation, CompileOptions } from './compilation';

export type * from './compilation';
export { decodeText } from './decoding';
export type { Diagnostic, Fix, TextEdit, TextRange } from './diagnostics';

export function compile(text: string, options: CompileOptions): Compilation {
  throw new Error(`Cannot compile ${text.length} characters in ${options.folder} yet.`);
}
