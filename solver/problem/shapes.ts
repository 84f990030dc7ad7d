import type { SourceId } from './findings';

export type Point = number[];

export type Shape = { source: SourceId } & (
  | { kind: 'interval' | 'rectangle' | 'box'; low: Point; high: Point }
  /** A disc is an ellipse with equal radii. */
  | { kind: 'ellipse'; centre: Point; radii: [number, number] }
  | { kind: 'polygon'; corners: Point[] }
  /** A cut of no width, to be taken away from a shape. */
  | { kind: 'slit'; from: Point; to: Point }
  | { kind: 'cylinder'; from: Point; to: Point; radius: number }
  | { kind: 'sphere'; centre: Point; radius: number }
  | { kind: 'extrusion'; section: Shape; bottom: number; top: number }
  /**
   * A mesh or STEP file at an absolute path, whose lengths times `scale` are the problem's.
   * `hasUnit` tells `unit = m` from none.
   */
  | { kind: 'file'; path: string; scale: number; hasUnit?: boolean }
  | { kind: 'union' | 'difference' | 'intersection'; left: Shape; right: Shape }
);
