// A uniform grid whose nodes beside the lines of a plane body are moved onto them (Jung, Matsokin,
// Nepomnyaschikh and Tkachov 2005). Each vertex remembers its node, and so the grid's hierarchy.
import { sizeOf } from '../../geometry/box';
import { toVector } from '../../geometry/shapes';
import { angleBetween, distance, type Vector } from '../../geometry/vector';
import { vertexCount, type Mesh } from '../../mesh/mesh';
import { ProblemError, type Finding } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { numberOf, numbersOf, type Setting, type SettingValue } from '../../problem/settings';
import { formatQuantity } from '../../problem/wording';
import type { Layout } from '../fitted/layout';
import { pinsOf } from '../fitted/rounded-input';
import type { Survey } from '../fitted/survey';
import type { Line } from '../triangles/outline';
import type { Section } from '../triangles/section';
import { Unmeshable } from '../triangles/unmeshable';
import { snap, stationsOn } from './snapping';
import { figureAround, SourceGrid, type Figure } from './source-grid';
import { snappedSection } from './triangles';

/** Those that are tried if none is given. */
const DEPTHS = [5, 6, 7, 8, 9];
/** The paper's bounds on the triangles hold while a step times the curvature is below this. */
const MOST_TURN = 1 / (4 * Math.SQRT2);

export const LOCALLY_MODIFIED_OPTIONS: Setting[] = [
  {
    name: 'depth',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 20 } },
    help: 'The grid has 2^depth steps along each side.',
    default: 'from size, or the least from 5 to 9 that resolves the body',
  },
  {
    name: 'grid',
    type: {
      kind: 'choice',
      choices: [
        { name: 'square', help: 'Squares, each cut in two, in a square around the body.' },
        { name: 'triangular', help: 'Equilateral triangles, in one such around the body.' },
      ],
    },
    help: 'The grid that is modified.',
    default: 'square',
  },
  {
    name: 'corner',
    type: { kind: 'vector', unit: 'm', varies: false },
    help: 'The lower left corner of the square or triangle around the body.',
    default: "from the body's box",
    needs: ['side'],
  },
  {
    name: 'side',
    type: { kind: 'scalar', unit: 'm', range: { above: 0 }, varies: false },
    help: 'The side of that square or triangle.',
    default: "from the body's box",
    needs: ['corner'],
  },
];

export interface ModifiedGrid {
  section: Section;
  findings: Finding[];
  /** Adds `source` to the mesh that is made of the section. */
  withSource(mesh: Mesh): Mesh;
}

export function modifiedGrid(
  problem: Problem,
  generator: SettingValue,
  { layout, survey }: { layout: Layout; survey: Survey },
  admit: (cells: number) => void,
): ModifiedGrid {
  const figure = figureOf(generator, survey);
  const curvature = largestCurvature(layout.lines, sizeOf(survey.bounds));
  const isResolved = (depth: number): boolean => (curvature * figure.side) / 2 ** depth < MOST_TURN;
  const given = givenDepth(problem, generator, figure);
  const depths = given === undefined ? DEPTHS.filter(isResolved) : [given];
  const corners = cornersOf(problem, layout, survey);

  const meshAt = ([depth = DEPTHS[DEPTHS.length - 1], ...deeper]: number[]): ModifiedGrid => {
    const grid = new SourceGrid(figure, depth, survey.bounds);
    const { low, high } = survey.bounds;
    admit(Math.max(((high[0] - low[0]) * (high[1] - low[1])) / grid.cellArea, grid.nodeCount / 8));
    try {
      const snapping = snap(grid, corners, layout.lines);
      return {
        section: snappedSection(grid, snapping, layout.lines),
        findings: isResolved(depth) ? [] : [tooCoarse(problem, generator, grid, curvature)],
        withSource: (mesh) => withSource(mesh, grid, snapping.points),
      };
    } catch (error) {
      if (!(error instanceof Unmeshable) || deeper.length === 0) throw error;
      return meshAt(deeper);
    }
  };
  return meshAt(depths);
}

function figureOf({ options = {} }: SettingValue, survey: Survey): Figure {
  const isSquare = options.grid?.choice !== 'triangular';
  if (!options.corner || !options.side) return figureAround(survey.bounds, isSquare);
  const corner = toVector(numbersOf(options.corner));
  const figure = { isSquare, corner, side: numbersOf(options.side)[0] };
  const whole = new SourceGrid(figure, 0, survey.bounds);
  const holds = (point: Vector): boolean => {
    const [i, j] = whole.placeOf(point);
    return Math.min(i, j, 1 - i, (isSquare ? 1 : i) - j) > -1e-12;
  };
  const outline = survey.layout.lines.flatMap((line) =>
    stationsOn(line, sizeOf(survey.bounds) / 64).map((t) => line.curve.at(t)),
  );
  if (outline.every(holds)) return figure;
  const message =
    `The body reaches out of this ${isSquare ? 'square' : 'triangle'}. ` +
    'Enlarge it, or leave out corner and side.';
  throw new ProblemError('unsuitable-mesh', message, options.side.source);
}

function givenDepth(
  { mesh }: Problem,
  generator: SettingValue,
  figure: Figure,
): number | undefined {
  const depth = numberOf(generator.options?.depth);
  const setting = mesh?.settings.size;
  if (!setting) return depth;
  const [size] = numbersOf(setting);
  if (depth === undefined && size > 0) {
    return Math.max(1, Math.ceil(Math.log2(figure.side / size) - 1e-9));
  }
  const message = 'A locally modified grid has one step all over: give a constant size, or depth.';
  throw new ProblemError('unsuitable-mesh', message, setting.source);
}

/** The nodes of the layout, but for those at which a closed curve merely begins. */
function cornersOf(
  problem: Problem,
  { nodes, lines }: Layout,
  survey: Survey,
): Map<number, Vector> {
  const pins = pinsOf(problem, survey).map(toVector);
  const corners = new Map(nodes.entries());
  for (const line of lines.filter(({ start, end, curve }) => start === end && curve.isClosed)) {
    const { start, from } = line;
    const isMet = lines.some((other) => other !== line && [other.start, other.end].includes(start));
    const isPinned = pins.some((pin) => distance(pin, nodes[start]) < 8 * survey.tolerance);
    if (Number.isInteger(from) && !isMet && !isPinned) corners.delete(start);
  }
  return corners;
}

function largestCurvature(lines: Line[], size: number): number {
  let largest = 0;
  for (const line of lines.filter(({ curve }) => !curve.isStraight)) {
    const { curve } = line;
    stationsOn(line, size / 32).forEach((t, index, stations) => {
      if (index === 0) return;
      const turn = angleBetween(curve.tangent(stations[index - 1]), curve.tangent(t));
      largest = Math.max(largest, turn / distance(curve.at(stations[index - 1]), curve.at(t)));
    });
  }
  return largest;
}

function tooCoarse(
  { lengthUnit }: Problem,
  { source }: SettingValue,
  { figure, step }: SourceGrid,
  curvature: number,
): Finding {
  const message =
    `A step of ${formatQuantity(step, lengthUnit, 2)} is too long for a curve of radius ` +
    `${formatQuantity(1 / curvature, lengthUnit, 2)}, so cells there may be badly shaped. ` +
    `Set depth = ${Math.ceil(Math.log2((curvature * figure.side) / MOST_TURN))}.`;
  return { severity: 'warning', code: 'coarse-geometry', message, source };
}

/** The mesh has been renumbered, so a vertex is known by its position. */
function withSource(mesh: Mesh, grid: SourceGrid, moved: Map<number, Vector>): Mesh {
  const nodeAt = new Map([...moved].map(([node, point]) => [point.join(), node]));
  const abscissas = new Set([...moved.values()].map(([x]) => x));
  const places = new Float64Array(mesh.coordinates.length);
  for (let vertex = 0; vertex < vertexCount(mesh); vertex++) {
    const point: Vector = [mesh.coordinates[2 * vertex], mesh.coordinates[2 * vertex + 1]];
    const node = abscissas.has(point[0]) ? nodeAt.get(point.join()) : undefined;
    const indices = node === undefined ? grid.placeOf(point) : grid.indicesOf(node);
    places.set(
      indices.map((index) => Math.max(0, Math.round(index)) / 2 ** grid.depth),
      2 * vertex,
    );
  }
  return { ...mesh, source: { depth: grid.depth, places } };
}
