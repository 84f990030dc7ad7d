import { extname } from 'node:path';
import { readAbaqus } from './abaqus/reader';
import { dimensionOf } from './dimension';
import { FileFault } from './faults';
import { FileCache } from './file-cache';
import { readGmsh } from './gmsh/reader';
import { Listing } from './listing';
import { requirePlainFile, withoutByteOrderMark } from './plain-file';

export function isStepFile(path: string): boolean {
  return /^\.(step|stp)$/i.test(extname(path));
}

/** Reads a mesh file in the format that its content shows: CalculiX also calls its decks .msh. */
export function listMesh(path: string, read: (path: string) => Buffer, listing: Listing): void {
  if (/^\.geo/i.test(extname(path))) {
    throw new FileFault(
      'mesh-file-unsupported',
      'a Gmsh script can run programs, so it is not opened. Mesh it in Gmsh and name the .msh file.',
    );
  }
  const bytes = withoutByteOrderMark(read(path));
  const head = bytes.toString('latin1', 0, 4096).trimStart();
  if (head === '') throw new FileFault('mesh-file-damaged', 'it is empty. Export the mesh again.');
  if (/^\$(MeshFormat|Comments)/.test(head)) return readGmsh(bytes, listing);
  if (/^[ \t]*\*[*a-z]/im.test(head) && !head.includes('\0')) {
    return readAbaqus(path, bytes, read, listing);
  }
  throw new FileFault(
    'mesh-file-unsupported',
    head.startsWith('version https://git-lfs')
      ? 'it is only a Git LFS pointer. Fetch the mesh with git lfs pull.'
      : 'it is no Gmsh mesh (.msh 4.1 or 2.2), Abaqus or CalculiX deck (.inp) or STEP file (.step).',
  );
}

const dimensions = new FileCache<number | undefined>(32);

/** Ends the reading as soon as the answer is known. */
class SolidFound extends Error {}

/**
 * The dimension of the body in a mesh or STEP file, or undefined if the file has a fault, which
 * meshing then explains. Throws if the file cannot be read.
 */
export function fileDimension(path: string): number | undefined {
  if (isStepFile(path)) {
    requirePlainFile(path);
    return 3;
  }
  return dimensions.get(path, (read) => {
    const listing = new Listing(() => {
      throw new SolidFound();
    });
    try {
      listMesh(path, read, listing);
      return dimensionOf(listing);
    } catch (error) {
      if (error instanceof SolidFound) return 3;
      if (error instanceof FileFault && error.code !== 'unreadable-file') return undefined;
      throw error;
    }
  });
}
