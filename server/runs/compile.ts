// Compiles a problem whose mesh files are on this machine.
import { fileDimension } from '../../solver/catalog';
import { compile, type Compilation } from '../language';

export function compileText(
  text: string,
  folder: string,
  overrides?: Record<string, string>,
): Compilation {
  return compile(text, { folder, overrides, fileDimension });
}
