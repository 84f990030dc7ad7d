// What can be asked of a run in order to draw it. Lengths are in SI units and places have three
// coordinates, also in the plane. The values of a field are in the unit that it is shown in.
import type { SourceId } from './findings';
import type { Unit } from './problem';

export type Vector = [number, number, number];

export interface Box {
  low: Vector;
  high: Vector;
}

/** Keeps the points p with normal · p <= offset. The normal has length 1. */
export interface Plane {
  normal: Vector;
  offset: number;
}

/** The name of the field that holds each cell's error indicator. */
export const ERROR_FIELD = 'error indicator';

/** A field of one adaptive step. */
export interface Subject {
  step: number;
  field: string;
}

export type Path =
  | { kind: 'line'; from: Vector; to: Vector }
  /** The smooth piece of the outline that comes closest to a point, from corner to corner. */
  | { kind: 'edge'; near: Vector };

/** Without a subject, surfaces and sections show the first mesh. */
export type ViewRequest =
  | { kind: 'model' }
  /** With a window: what lies in it, in as much detail as the whole body would get. */
  | { kind: 'surface'; subject?: Subject; window?: Box }
  | { kind: 'section'; subject?: Subject; plane: Plane }
  | { kind: 'legend'; subject: Subject }
  | { kind: 'probe'; subject: Subject; point: Vector }
  | { kind: 'profile'; subject: Subject; path: Path };

export interface Views {
  model: Model;
  surface: Surface;
  section: Surface;
  legend: Legend;
  /** NaN outside the body. */
  probe: number;
  profile: Profile;
}

export type ViewOf<Request extends ViewRequest> = Views[Request['kind']];

/** Answers requests about one run. */
export type Viewer = <Request extends ViewRequest>(request: Request) => Promise<ViewOf<Request>>;

export interface Model {
  dimension: number;
  /** A surface in space. */
  isShell?: boolean;
  bounds: Box;
  lengthUnit?: Unit;
  /** The one to show first comes first. */
  fields: { name: string; help: string }[];
  /** For each region its index among the parts of kind `material`, or -1. */
  regionMaterials: number[];
  parts: Part[];
}

/** A piece of the problem's text, and what it stands for in the picture. */
export interface Part {
  kind: 'material' | 'condition' | 'selection' | 'shape' | 'probe';
  source: SourceId;
  regions: number[];
  patches: number[];
  /** Polylines. */
  curves: Vector[][];
  points: Vector[];
  glyphs: Glyph[];
}

export type GlyphKind =
  | 'clamp'
  | 'hinge'
  | 'roller'
  | 'spring'
  | 'value'
  | 'tie'
  | 'push'
  | 'pull'
  | 'transfer'
  | 'source'
  | 'sink';

export interface Glyph {
  kind: GlyphKind;
  at: Vector;
  /** Where the glyph extends to from `at`. Its length, at most 1, is that of a load's arrow. */
  reach: Vector;
}

/** Flat triangles that follow the curved cells closely. */
export interface Surface {
  origin: Vector;
  /** Three numbers a point, from `origin`, so that single precision serves at any zoom. */
  positions: Float32Array;
  values?: Float64Array;
  displacements?: Float32Array;
  /** For each point, the region and the patch (or -1) of the cell or face that it belongs to. */
  regions: Int32Array;
  patches: Int32Array;
  triangles: Uint32Array;
  /** Pairs of points, as is the outline. */
  meshLines: Uint32Array;
  /** Boundaries, creases and borders between materials. */
  outline: Uint32Array;
  /** In the plane and on a shell, the pieces of patches: two points and the patch for each. */
  patchLines: Int32Array;
  /** Pairs of places, each like those of `positions`. */
  fieldLines?: Float32Array;
  /** Cells too small to see were merged, so the mesh lines are not all there. */
  isThinned: boolean;
}

export interface Extreme {
  value: number;
  at: Vector;
  displacement: Vector;
}

/** What holds for a field over the whole body, seen or not. */
export interface Legend {
  field: string;
  unit: string;
  min: Extreme;
  max: Extreme;
  /** From `min` to `max`, less any spike that would leave the rest of the body in one colour. */
  range: [number, number];
  isLogarithmic: boolean;
  /** Absent if the physics has no displacement. */
  largestDisplacement?: number;
}

/** A field along a path. Values are NaN outside the body. */
export interface Profile {
  points: Vector[];
  displacements: Vector[];
  distances: number[];
  values: number[];
}
