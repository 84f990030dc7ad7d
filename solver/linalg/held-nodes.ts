/**
 * The nodes that may not move in some or all directions. Unknowns stay Cartesian: with Π the
 * projector on the free directions, a system A x = b is solved as (Π A Π + α (I - Π)) x = Π b.
 * Both arrays live in an Arena.
 */
export interface HeldNodes {
  blockSize: number;
  /** Ascending. */
  nodes: Int32Array;
  /** For each of them Π, a symmetric matrix of the block size. */
  projectors: Float64Array;
}
