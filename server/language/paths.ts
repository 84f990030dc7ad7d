// Where the name of a file leads, as people paste it into a problem.
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const FILE_URI = /^file:\//i;
const OTHER_URI = /^[a-z][a-z\d+.-]+:\/\//i;
const DRIVE_OR_SHARE = /^(file:\/+)?[a-z](:|%3a)[\\/]|^\\\\/i;

/** The absolute path. Backslashes count as slashes on every system. Throws for a URI that has none. */
export function resolveName(folder: string, name: string, system = path): string {
  const slashed = name.replaceAll('\\', '/');
  if (!FILE_URI.test(slashed)) return system.resolve(folder, slashed);
  try {
    // In a name that was not escaped, these would start a fragment or a query.
    const uri = slashed.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent);
    return fileURLToPath(uri, { windows: system === path.win32 });
  } catch {
    throw new Error('this URI names no file on this machine. Give a path from the problem file.');
  }
}

/** Why a name that cannot be read may be out of reach, as sentences to add to a message. */
export function whyOutOfReach(name: string, system = path): string {
  if (OTHER_URI.test(name) && !FILE_URI.test(name))
    return ' Nothing is downloaded: save a copy there.';
  const isForeign = DRIVE_OR_SHARE.test(name) && system !== path.win32;
  return isForeign ? ' This system has no drives or shares of Windows.' : '';
}
