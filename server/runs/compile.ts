// Compiles a problem whose mesh files are on this machine.
import { fileDimension } from '../../solver/catalog';
import { compile, type Compilation } from '../language';

export function compileText(
  text: string,
  folder: string,
  overrides?: Record<string, string>,
): Compilation {
  try {
    return compile(text, { folder, overrides, fileDimension });
  } catch (error) {
    // A fault of the compiler on one text must not end the language server.
    const message = `A fault in Lamella itself: ${String(error)}`;
    const range = { start: 0, end: 0 };
    return {
      ...compile('', { folder }),
      diagnostics: [{ severity: 'error', code: 'internal-error', message, range, fixes: [] }],
    };
  }
}
