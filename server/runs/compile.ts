// Compiles a problem whose mesh files are on this machine.
import { fileDimension } from '../../solver/catalog';
import { compile, type Compilation, type Diagnostic } from '../language';
import { MAX_MEGABYTES } from '../language/limits';

export function compileText(
  text: string,
  folder: string,
  overrides?: Record<string, string>,
): Compilation {
  if (text.length > 1e6 * MAX_MEGABYTES) {
    const message = `A problem file has at most ${MAX_MEGABYTES} MB. Keep a mesh in a file of its own.`;
    return refused('too-complex', message, folder);
  }
  try {
    return compile(text, { folder, overrides, fileDimension });
  } catch (error) {
    // A fault of the compiler on one text must not end the language server.
    return refused('internal-error', `A fault in Lamella itself: ${String(error)}`, folder);
  }
}

function refused(code: Diagnostic['code'], message: string, folder: string): Compilation {
  const range = { start: 0, end: 0 };
  return {
    ...compile('', { folder }),
    diagnostics: [{ severity: 'error', code, message, range, fixes: [] }],
  };
}
