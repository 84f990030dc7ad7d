// The meshes that a plane mesh of order 1 was uniformly refined from, in terms of its nodes.
import { withArena } from '../../kernels/arena';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import type { SystemTraits } from '../../linalg/system-traits';
import { parentsOf, type Mesh } from '../../mesh/mesh';
import { generationsOf } from '../generations';
import type { LinearSystem } from '../preconditioner';

/** For each node, the vertices of a coarser mesh whose hats are not zero there, and their values. */
export interface Hats {
  rowStart: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** A patch is the cells around a vertex of the mesh that is coarser by so many refinements. */
export const PATCH_DEPTH = 2;
/** A refinement that does not multiply the vertices by this was a local one. */
const LEAST_GROWTH = 1.6;

/** Depth 0 is the mesh itself, and each further depth undoes one refinement. */
export class NestedMeshes {
  /** The vertices at each depth. */
  readonly counts: number[];
  /** For each node the last depth that has it. */
  readonly depths: Int32Array;
  private readonly vertexOf: Int32Array;
  private readonly knownHats: Hats[] = [];

  constructor(private readonly system: Pick<LinearSystem, 'mesh' | 'vertexNodes'>) {
    const { depths, counts } = depthsOf(system.mesh);
    this.counts = counts;
    this.vertexOf = new Int32Array(depths.length);
    system.vertexNodes.forEach((node, vertex) => (this.vertexOf[node] = vertex));
    this.depths = this.vertexOf.map((vertex) => depths[vertex]);
  }

  hasPatchesBelow(depth: number): boolean {
    return depth + PATCH_DEPTH < this.counts.length;
  }

  hats(depth: number): Hats {
    return (this.knownHats[depth] ??= this.findHats(depth));
  }

  /** The corners of each cell, counterclockwise. */
  cells(): Int32Array[] {
    const { mesh, vertexNodes } = this.system;
    return mesh.blocks.flatMap(({ shape, vertices, regions }) => {
      const nodes = vertices.map((vertex) => vertexNodes[vertex]);
      const size = shape.corners.length;
      return Array.from(regions, (_, cell) => nodes.subarray(size * cell, size * (cell + 1)));
    });
  }

  private findHats(depth: number): Hats {
    const { mesh, vertexNodes } = this.system;
    const finer = depth > 0 ? this.hats(depth - 1) : undefined;
    return withArena((scratch) => {
      const hats = buildRows(scalarShape(this.depths.length), scratch, (node, row) => {
        if (!finer) return row.add(node, 1);
        for (let at = finer.rowStart[node]; at < finer.rowStart[node + 1]; at++) {
          const centre = finer.columns[at];
          if (this.depths[centre] >= depth) {
            row.add(centre, finer.values[at]);
            continue;
          }
          const parents = parentsOf(mesh, this.vertexOf[centre]);
          for (const parent of parents)
            row.add(vertexNodes[parent], finer.values[at] / parents.length);
        }
      });
      const { rowStart, columns, values } = hats;
      return { rowStart: rowStart.slice(), columns: columns.slice(), values: values.slice() };
    });
  }
}

/** The vertices whose hats are not zero at some of these nodes. */
export function centresAround({ rowStart, columns }: Hats, nodes: Iterable<number>): number[] {
  const centres: number[] = [];
  for (const node of nodes) {
    for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
      if (!centres.includes(columns[at])) centres.push(columns[at]);
    }
  }
  return centres;
}

function depthsOf(mesh: Mesh): { depths: Int32Array; counts: number[] } {
  const generations = generationsOf(mesh.parents);
  const born: number[] = [];
  for (const generation of generations) born[generation] = (born[generation] ?? 0) + 1;
  const last = born.length - 1;
  const counts = [generations.length];
  for (let depth = 0; depth < last; depth++) {
    const left = counts[depth] - born[last - depth];
    if (LEAST_GROWTH * left > counts[depth]) break;
    counts.push(left);
  }
  return { depths: generations.map((generation) => last - generation), counts };
}

/** Why a method on patches cannot serve a system. */
export function patchRefusal(name: string, traits: SystemTraits): string | undefined {
  const { dimension, blockSize, order, mesh } = traits;
  if (dimension !== 2 || blockSize > 1 || traits.hasPressure) {
    return `${name} is for plane problems with one unknown, such as heat conduction. Use multigrid or amg.`;
  }
  if (traits.isPeriodic) return `${name} cannot join periodic faces. Use multigrid or amg.`;
  if (order > 1) return `${name} needs elements of order 1. Give a mesh with order = 1.`;
  if (traits.refinesLocally || traits.hasHangingNodes) {
    return `${name} needs uniformly refined meshes. Give a mesh with cells or refine, and adapt it only with refinement = uniform.`;
  }
  if (!mesh || depthsOf(mesh).counts.length > PATCH_DEPTH) return undefined;
  return `${name} needs a mesh that was refined twice. Set refine = 2, or give cells counts that 4 divides.`;
}
