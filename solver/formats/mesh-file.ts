import { cellCount, type Mesh } from '../mesh/mesh';
import { listedCells, oddlyTurned } from './cells';
import { hiddenCracks } from './cracks';
import { FileCache } from './file-cache';
import { listMesh } from './file-kinds';
import { groupMembers, strayElements } from './group-members';
import { Listing } from './listing';
import { Sides } from './sides';
import { tagMesh, type Tags } from './tagging';

/** The checked mesh of a file. It may be shared, so nobody may change it. */
export interface MeshFile extends Tags {
  /** Its regions and patches are the coarsest that the groups and curved surfaces allow. */
  mesh: Mesh;
  isCaseSensitive: boolean;
  warnings: string[];
}

const recent = new FileCache<MeshFile>(3);

/**
 * Reads a .msh or .inp file, with its lengths times `scale`. Throws a `FileFault` for a bad one.
 * Unless the file is remembered, `onCells` hears their number before they are checked, and may throw.
 */
export function readMeshFile(
  path: string,
  scale: number,
  onCells?: (count: number) => void,
): MeshFile {
  return recent.get(`${scale} ${path}`, (read) => parseMeshFile(path, read, scale, onCells));
}

/** `read` gives the bytes of the file and of those that it includes. */
export function parseMeshFile(
  path: string,
  read: (path: string) => Buffer,
  scale = 1,
  onCells?: (count: number) => void,
): MeshFile {
  const listing = new Listing();
  listMesh(path, read, listing);
  for (let slot = 0; scale !== 1 && slot < 3 * listing.nodeCount; slot++)
    listing.coordinates[slot] *= scale;
  const cells = listedCells(listing);
  onCells?.(cellCount(cells.mesh));
  const sides = new Sides(cells);
  const tags = tagMesh(cells, sides, groupMembers(cells, sides));
  const warnings = [
    ...listing.warnings,
    ...oddlyTurned(cells),
    ...strayElements(cells, sides),
    ...hiddenCracks(cells.mesh, sides, scale),
  ];
  return { mesh: cells.mesh, ...tags, isCaseSensitive: listing.isCaseSensitive, warnings };
}
