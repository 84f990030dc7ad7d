/** What is known of a system while the user types. */
export interface SystemTraits {
  dimension: number;
  blockSize: number;
  order: number;
  /** The mesh is a refinement of another, or adaptation will make it one. */
  hasCoarserMeshes: boolean;
}
