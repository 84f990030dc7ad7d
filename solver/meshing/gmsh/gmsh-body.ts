// Bodies that the user's Gmsh meshes: general solids, STEP files, and any with generator = gmsh.
import { FileFault } from '../../formats/faults';
import { type MeshFile, parseMeshFile } from '../../formats/mesh-file';
import { centreOf, sizeOf, toleranceIn } from '../../geometry/box';
import { type CellShape, isSimplex, QUADRILATERAL } from '../../mesh/cell-shapes';
import { leastJacobian } from '../../mesh/measures';
import type { Mesh } from '../../mesh/mesh';
import { ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import type { Point } from '../../problem/shapes';
import type { Body, MeshingOptions } from '../body';
import { sizeFieldOf } from '../fitted/size-field';
import { cellShapeOf } from '../grids/grid-body';
import { fileAsDomain, replaceAtoms } from '../imported';
import { selectByCentroid } from '../selection/by-centroid';
import { centroidOf } from '../selection/mesh-places';
import { admitRefined, refineAsAsked } from '../uniform';
import { type Cutters, cuttersOf } from './cutters';
import { exactGeometry } from './exact-surfaces';
import { type Measures, Model } from './model';
import { type Gmsh, type GmshJob, runGmsh } from './program';
import { type Sizes, sizesOf, withFineDetail } from './sizes';
import { forEach, literal } from './solids';
import { requireVolume } from './volume';

const TIME_LIMIT_SECONDS = 120;
const MESH_NAME = 'body.msh';
const SIZES_NAME = 'sizes.txt';
/** Relative to the largest size, the least that curvature may call for, as at the tip of a cone. */
const LEAST_SIZE = 1e-4;
/** Gmsh's default for surfaces leaves flat caps at the poles of a sphere, which no cell can bend to. */
const MESH_ADAPT = 1;
const FRONTAL_DELAUNAY = 6;

/** `need` says why Gmsh is called for, as the start of a sentence. */
export function gmshBody(problem: Problem, need: string, options: MeshingOptions): Body {
  const { shape: domain, source } = problem.domain;
  const shape = gmshCellShape(problem);
  const gmsh: Gmsh = { program: options.gmsh, need, seconds: TIME_LIMIT_SECONDS, source };
  const model = new Model(problem);
  const measures = model.measure(gmsh);
  const { bounds } = measures;

  const admit = (cells: number): void => admitRefined(problem, cells, options);
  const field = sizeFieldOf(problem, { bounds, tolerance: toleranceIn(bounds) });
  const sizes = sizesOf(domain, measures, field, model.unit);
  admit(sizes.cells);
  const cutters = cuttersOf(problem, bounds);
  const job = meshingJob(model, measures, cutters, sizes, shape, options.maxTurn);
  const file = parseOutput(runGmsh(gmsh, job), model.unit, source);
  requireShape(file.mesh, shape, source);

  const geometry = exactGeometry(file.mesh, [domain, ...cutters.shapes], sizeOf(bounds));
  const first = { ...file.mesh, geometry };
  requireVolume(problem, first, measures);
  const detailed = field && !field.isConstant ? withFineDetail(first, field, admit) : first;

  const selections = problem.selections.map((selection) => ({
    ...selection,
    selector: replaceAtoms(selection.selector, (atom) => fileAsDomain(atom, domain)),
  }));
  const body = selectByCentroid(
    { ...problem, selections },
    {
      mesh: refineAsAsked(problem, detailed, options),
      innerPatches: file.innerPatches,
      followsShapes: true,
      regionPoints: cutters.areComplete ? pointsInRegions(first) : undefined,
    },
  );
  return { ...body, findings: [...model.findings, ...body.findings] };
}

function gmshCellShape(problem: Problem): CellShape {
  const shape = cellShapeOf(problem);
  const setting = problem.mesh?.settings.shape;
  if (!setting || isSimplex(shape) || shape === QUADRILATERAL) return shape;
  const message = `Gmsh fills this body with tetrahedra. Only a layered solid can have ${shape.name} cells.`;
  throw new ProblemError('unsuitable-mesh', message, setting.source, [
    { kind: 'set', block: 'mesh', setting: 'shape', value: 'tetrahedron' },
  ]);
}

function meshingJob(
  model: Model,
  { bounds }: Measures,
  cutters: Cutters,
  sizes: Sizes,
  shape: CellShape,
  maxTurn: number,
): GmshJob {
  const solids = model.build();
  const { entity, side, lines } = solids;
  const body = solids.list(`${entity}{:}`);
  const sheets = [
    ...cutters.shapes.map((cutter) => solids.outline(cutter)),
    ...cutters.planes.map((plane) => solids.sheet(plane, centreOf(bounds), 2 * sizeOf(bounds))),
  ];
  solids.cut(
    body,
    sheets,
    cutters.points.map((point) => solids.point(point)),
  );

  // Quadrilaterals come from halving the edges of a coarser mesh, which leaves no triangle.
  const coarser = shape === QUADRILATERAL ? 2 : 1;
  const settings = {
    MeshSizeMax: sizes.largest / model.unit,
    MeshSizeMin: (LEAST_SIZE * sizes.largest) / model.unit,
    MeshSizeFactor: coarser,
    MeshSizeFromCurvature: Math.ceil((2 * Math.PI) / maxTurn),
    MeshSizeFromPoints: 0,
    MeshSizeExtendFromBoundary: Number(!sizes.grid),
    Algorithm: shape.dimension === 3 ? MESH_ADAPT : FRONTAL_DELAUNAY,
    RecombineAll: coarser - 1,
    SubdivisionAlgorithm: coarser - 1,
    ElementOrder: 2,
    MshFileVersion: 4.1,
    Binary: 1,
  };
  lines.push(
    ...Object.entries(settings).map(([name, value]) => `Mesh.${name} = ${literal(value)};`),
  );
  if (sizes.grid) {
    lines.push(
      `Field[1] = Structured; Field[1].FileName = "${SIZES_NAME}"; Field[1].TextFormat = 1;`,
      'Background Field = 1;',
    );
  }
  lines.push(`parts() = ${entity}{:};`, `sides() = Unique(Abs(Boundary{ ${entity}{parts()}; }));`);
  for (const shift of cutters.periods) solids.repeat('sides()', shift);
  // With a group for each of its parts and sides, no patch lies on two surfaces.
  lines.push(
    ...forEach('i', 'parts()', [`Physical ${entity}(i + 1) = {parts(i)};`]),
    ...forEach('i', 'sides()', [`Physical ${side}(i + 1) = {sides(i)};`]),
    `Mesh ${shape.dimension};`,
    `Save "${MESH_NAME}";`,
  );
  const inputs = { ...model.inputs, ...(sizes.grid && { [SIZES_NAME]: sizes.grid }) };
  return { script: solids.text(), inputs, output: MESH_NAME };
}

/** A job that is run again gives the very same bytes, which then need no second reading. */
const parsed = new WeakMap<Buffer, { unit: number; file: MeshFile }>();

function parseOutput(bytes: Buffer, unit: number, source: number): MeshFile {
  const known = parsed.get(bytes);
  if (known?.unit === unit) return known.file;
  try {
    const file = parseMeshFile(MESH_NAME, () => bytes, unit);
    parsed.set(bytes, { unit, file });
    return file;
  } catch (error) {
    if (!(error instanceof FileFault)) throw error;
    throw faultyMesh(error.reason, source);
  }
}

/** Gmsh may leave a few triangles among quadrilaterals. */
function requireShape({ blocks }: Mesh, wanted: CellShape, source: number): void {
  const other = blocks.find(
    ({ shape }) => shape.dimension !== wanted.dimension || (isSimplex(wanted) && shape !== wanted),
  );
  if (other) throw faultyMesh(`it has ${other.shape.name} cells`, source);
}

function faultyMesh(cause: string, source: number): ProblemError {
  const message = `Gmsh made a faulty mesh of this body: ${cause}. Try another mesh size.`;
  return new ProblemError('gmsh-failed', message, source);
}

/** The centroid of a flat cell may lie beyond a curved wall, but not that of a region's largest. */
function pointsInRegions(mesh: Mesh): Point[] {
  const points: Point[] = [];
  const largest: number[] = [];
  for (const block of mesh.blocks) {
    block.regions.forEach((region, cell) => {
      const size = leastJacobian(mesh.coordinates, block, cell);
      if (size <= largest[region]) return;
      largest[region] = size;
      points[region] = centroidOf(mesh, block, cell, []);
    });
  }
  return points;
}
