// Overlapping subdomains whose matrices add up to that of the level.
import { addTo } from '../../../problem/lists';
import type { ElementAccess } from '../../preconditioner';
import { matricesOfCells, type LocalMatrix } from '../local-matrices';
import { centresAround, PATCH_DEPTH, type NestedMeshes } from '../nested-meshes';

/** A small term of a level's matrix: that of a cell, or a subdomain's Schur complement. */
export interface Piece extends LocalMatrix {
  /** It lies in the patches whose hats are not zero at one of these nodes. */
  anchors: Iterable<number>;
}

export interface Subdomain {
  centre: number;
  /** The free nodes, first those that the next level lacks. */
  nodes: Int32Array;
  fineCount: number;
  /** Each piece is shared equally among the subdomains that have it. */
  parts: { piece: Piece; share: number }[];
}

export function piecesOfCells(meshes: NestedMeshes, elements: ElementAccess): Piece[] {
  return matricesOfCells(meshes, elements).map(({ nodes, matrix }) => ({
    nodes,
    matrix,
    anchors: nodes,
  }));
}

export class Covering {
  private readonly isOnBoundary: boolean[];
  private readonly places: Int32Array;

  constructor(
    readonly meshes: NestedMeshes,
    readonly isHeld: Uint8Array,
  ) {
    // Around an inner vertex, each neighbour comes once before it in a cell and once after it.
    const balance = new Int32Array(isHeld.length);
    for (const corners of meshes.cells()) {
      corners.forEach((node, at) => {
        const next = corners[(at + 1) % corners.length];
        balance[node] ^= next;
        balance[next] ^= node;
      });
    }
    this.isOnBoundary = Array.from(balance, Boolean);
    this.places = new Int32Array(isHeld.length);
  }

  /** The patches of inner vertices, and those of others where a piece would be left out. */
  subdomains(pieces: Piece[], depth: number): Subdomain[] {
    const hats = this.meshes.hats(depth + PATCH_DEPTH);
    const partsAround = new Map<number, Subdomain['parts']>();
    for (const piece of pieces) {
      const around = centresAround(hats, piece.anchors);
      const inner = around.filter((centre) => !this.isOnBoundary[centre]);
      const centres = inner.length > 0 ? inner : around;
      const part = { piece, share: 1 / centres.length };
      for (const centre of centres) addTo(partsAround, centre, part);
    }
    return Array.from(partsAround, ([centre, parts]) => {
      const all = new Set<number>();
      for (const { piece } of parts) for (const node of piece.nodes) all.add(node);
      const free = [...all].filter((node) => !this.isHeld[node]);
      const fine = free.filter((node) => this.meshes.depths[node] === depth);
      const coarse = free.filter((node) => this.meshes.depths[node] > depth);
      return {
        centre,
        parts,
        nodes: Int32Array.from([...fine, ...coarse]),
        fineCount: fine.length,
      };
    });
  }

  /** Adds the subdomain's matrix, which has no condition where the subdomain was cut out. */
  addMatrix({ nodes, parts }: Subdomain, target: Float64Array): void {
    const { places, isHeld } = this;
    nodes.forEach((node, place) => (places[node] = place));
    for (const { piece, share } of parts) {
      const { nodes: own, matrix } = piece;
      for (let a = 0; a < own.length; a++) {
        if (isHeld[own[a]]) continue;
        const row = places[own[a]] * nodes.length;
        for (let b = 0; b < own.length; b++) {
          if (!isHeld[own[b]]) target[row + places[own[b]]] += share * matrix[a * own.length + b];
        }
      }
    }
  }
}
