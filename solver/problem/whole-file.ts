import fs from 'node:fs';

/** Writes a file piece by piece, and leaves either the whole new file or the old one. */
export function writeWholeFile(file: string, pieces: Iterable<string | Uint8Array>): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced.
  if (old && !old.isFile()) return writePieces(file, pieces);
  const target = old ? fs.realpathSync(file) : file;
  const draft = `${target}.${process.pid}.part`;
  try {
    writePieces(draft, pieces, old?.mode);
    fs.renameSync(draft, target);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

function writePieces(file: string, pieces: Iterable<string | Uint8Array>, mode?: number): void {
  const descriptor = fs.openSync(file, 'w', mode);
  try {
    for (const piece of pieces) fs.writeFileSync(descriptor, piece);
  } finally {
    fs.closeSync(descriptor);
  }
}
