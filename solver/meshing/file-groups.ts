// Finds the groups of a mesh file that selectors name.
import { closest, distance } from 'fastest-levenshtein';
import type { MeshFile } from '../formats/mesh-file';
import type { FileGroup } from '../formats/tagging';
import { meshEdges } from '../mesh/edges';
import { vertexCount } from '../mesh/mesh';
import type { Finding } from '../problem/findings';
import type { Selection, Selector } from '../problem/selectors';
import { formatCount } from '../problem/wording';
import { faceVertices, forEachPatchedFace } from './selection/mesh-places';
import type { MeshGroup } from './selection/places';

type GroupSelector = Extract<Selector, { kind: 'group' }>;

const MOST_LISTED = 12;

/**
 * One name or number may stand for faces, for nodes and for cells. Each use gets the one that suits
 * it, under a number of its own.
 */
export class FileGroups {
  readonly findings: Finding[] = [];
  private readonly resolved: MeshGroup[] = [];

  constructor(
    private readonly file: MeshFile,
    private readonly fileName: string,
  ) {}

  readonly members = (number: string | number): MeshGroup => this.resolved[Number(number)];

  /** Undefined, and a finding, if the file has no such group. */
  resolve(atom: GroupSelector, use: Selection['use']): GroupSelector | undefined {
    const candidates = this.file.groups.filter((group) => this.isCalled(group, atom.group));
    const rank = (group: FileGroup): number => {
      if (group.dimension < this.file.mesh.dimension) return group.dimension;
      return use === 'in' ? Infinity : -1;
    };
    const best = Math.max(...candidates.map(rank));
    const groups = candidates.filter((group) => rank(group) === best);
    if (groups.length === 0) {
      this.findings.push(this.unknown(atom, use));
      return undefined;
    }
    const nodes = groups.flatMap((group) => (group.isNodeSet ? group.vertices : []));
    const points = groups.flatMap((group) => (group.isNodeSet ? [] : group.vertices));
    this.resolved.push({
      regions: groups.flatMap((group) => group.regions),
      patches: groups.flatMap((group) => group.patches),
      vertices: nodes,
      // A point is the edge from a vertex to itself, so that two points never take what joins them.
      edges: [
        ...groups.flatMap((group) => group.edges),
        ...points.map((vertex): [number, number] => [vertex, vertex]),
        ...(use === 'on' && nodes.length > 0 ? this.edgesOfNodeSet(nodes, atom) : []),
      ],
    });
    return { ...atom, group: this.resolved.length - 1 };
  }

  private isCalled({ name, number }: FileGroup, wanted: string | number): boolean {
    if (typeof wanted === 'number') return number === wanted;
    return this.file.isCaseSensitive
      ? name === wanted
      : name?.toUpperCase() === wanted.toUpperCase();
  }

  /** The edges that a node set falls back on. Warns if what the set takes leaves nodes out. */
  private edgesOfNodeSet(nodes: number[], { source }: GroupSelector): [number, number][] {
    const { mesh, innerPatches } = this.file;
    const isMember = new Uint8Array(vertexCount(mesh));
    for (const vertex of nodes) isMember[vertex] = 1;
    const covered = new Set<number>();
    forEachPatchedFace(mesh, (block, slot, patch) => {
      const vertices = faceVertices(block, slot);
      if (innerPatches.has(patch) || !vertices.every((vertex) => isMember[vertex])) return;
      for (const vertex of vertices) covered.add(vertex);
    });
    const edges: [number, number][] = [];
    if (covered.size === 0 && mesh.dimension === 3) {
      const { lower, upper, count } = meshEdges(mesh).table;
      for (let edge = 0; edge < count; edge++) {
        if (isMember[lower[edge]] && isMember[upper[edge]]) edges.push([lower[edge], upper[edge]]);
      }
      for (const vertex of edges.flat()) covered.add(vertex);
    }

    const missed = nodes.length - covered.size;
    if (covered.size > 0 && missed > 0) {
      const parts =
        edges.length > 0 ? 'edges' : `boundary ${mesh.dimension === 2 ? 'edges' : 'faces'}`;
      const message =
        `This node set takes the ${parts} whose nodes all belong to it, which leaves out ` +
        `${formatCount(missed)} of its ${formatCount(nodes.length)} corner nodes. ` +
        'If those matter, give them a set of their own.';
      this.findings.push({ severity: 'warning', code: 'partial-node-set', message, source });
    }
    return edges;
  }

  private unknown({ group, source }: GroupSelector, use: Selection['use']): Finding {
    const { groups, mesh } = this.file;
    const suits = ({ dimension }: FileGroup): number =>
      Number((dimension === mesh.dimension) === (use === 'in'));
    const sorted = groups.toSorted((a, b) => suits(b) - suits(a));
    const known = [...new Set(sorted.map(({ name, number }) => written(name ?? number ?? '')))];
    const finding: Finding = { severity: 'error', code: 'unknown-group', message: '', source };
    if (known.length === 0) {
      const message = `${this.fileName} has no groups. Select by coordinates, as in x == 0.`;
      return { ...finding, message };
    }

    const rest = known.length - MOST_LISTED;
    const list = known.slice(0, MOST_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
    const near = nearName(written(group), known);
    const message =
      `${this.fileName} has no group ${typeof group === 'number' ? group : written(group)}. ` +
      `${near ? `Did you mean ${near}? ` : ''}Its groups are ${list}.`;
    return { ...finding, message, remedies: near ? [{ kind: 'replace', text: near }] : undefined };
  }
}

/** As the language writes it. */
function written(group: string | number): string {
  return typeof group === 'number' ? `group(${group})` : `"${group}"`;
}

function nearName(wrong: string, known: string[]): string | undefined {
  if (!wrong.startsWith('"')) return undefined;
  const lowered = known.map((name) => name.toLowerCase());
  const near = closest(wrong.toLowerCase(), lowered);
  const isNear = distance(wrong.toLowerCase(), near) <= (wrong.length - 2) / 2;
  return isNear ? known[lowered.indexOf(near)] : undefined;
}
