import type { Mesh } from '../mesh/mesh';

/** What is known of a system while the user types. */
export interface SystemTraits {
  dimension: number;
  blockSize: number;
  order: number;
  /** The mesh is a refinement of another, or adaptation will make it one. */
  hasCoarserMeshes: boolean;
  /** The first mesh. */
  mesh?: Mesh;
  /** Its count of cells, and their shapes. */
  cells: number;
  shapes: string[];
  isPeriodic?: boolean;
  /** Adaptation will cut some cells only, or split them into simplices. */
  refinesLocally?: boolean;
  hasHangingNodes?: boolean;
  hasPressure?: boolean;
  /** Present for `reduced_p1`. */
  reducedIntegration?: { hasOnePoisson: boolean };
}
