// Meshes of plane shapes and layered solids, made to follow the selectors.
import { sizeOf } from '../../geometry/box';
import { hasSlit } from '../../geometry/shapes';
import { between } from '../../geometry/vector';
import { orderAlongCurve } from '../../mesh/ordering';
import { splitIntoSimplices } from '../../mesh/refinement/simplices';
import { ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { formatPoint, formatQuantity } from '../../problem/wording';
import type { Body, MeshingOptions } from '../body';
import { gradedTowardsEdges, layerRuleOf } from '../edge-graded';
import { generatorNamed } from '../generators';
import { cellShapeOf } from '../grids/grid-body';
import { selectByCentroid } from '../selection/by-centroid';
import { Catalogue } from '../selection/catalogue';
import { Classifier } from '../selection/classifier';
import { concludeBody } from '../selection/conclusion';
import { modifiedGrid } from '../snapped/locally-modified';
import { cornersOf, type Section } from '../triangles/section';
import { Unmeshable } from '../triangles/unmeshable';
import { admitRefined, refineAsAsked } from '../uniform';
import { CellMaker } from './cells';
import { type Ambition, type Guides, guidesOf } from './guides';
import { jumpsOf } from './jumps';
import { layOut, type Layout } from './layout';
import { missingImages, pairImages } from './periodic';
import { Probe } from './probe';
import { pinsOf, withEquationsSnapped } from './rounded-input';
import { separated, withSlitsOpen } from './separation';
import { sizeFieldOf } from './size-field';
import { Spacing } from './spacing';
import { type Survey, surveyOf } from './survey';

/** The triangles that narrow places may cost: few for a mere coefficient's sake. */
const ALLOWANCE: Record<Ambition, number> = { jumps: 20_000, selectors: 300_000, simple: 300_000 };

const SPOT_CHECKS = 500;

/** The relative tolerance at which outlines that were given to seven digits coincide. */
const BLUR = 5e-8;

/** A domain that can be meshed here, and how. */
export interface Fitting {
  problem: Problem;
  survey: Survey;
  guides: Guides;
  followsSelectors: boolean;
}

/** Undefined for a solid that is not layered along any axis. */
export function fittingOf(given: Problem, blur = 0): Fitting | undefined {
  const survey = surveyOf(given, blur);
  if (!survey) return undefined;
  const problem = withEquationsSnapped(given, survey);
  let guides = guidesOf(problem, survey.frames[0], survey, 'selectors');
  for (const frame of survey.frames.slice(1)) {
    if (guides.unfollowed === 0) break;
    const other = guidesOf(problem, frame, survey, 'selectors');
    if (other.unfollowed < guides.unfollowed) guides = other;
  }
  return { problem, survey, guides, followsSelectors: guides.unfollowed === 0 };
}

export function fittedBody(fitting: Fitting, options: MeshingOptions): Body {
  const exact = bestBody(fitting, options);
  if (!(exact instanceof Unmeshable)) return exact;
  const { problem, survey } = fitting;
  const reach = 4 * BLUR * sizeOf(survey.bounds);
  const blurred = (exact.width ?? 0) < reach ? blurredBody(problem, options) : undefined;
  if (!blurred) throw refusal(fitting, exact);
  const message =
    `Near ${placeOf(fitting, exact)} outlines or selectors almost coincide. Those less than ` +
    `${formatQuantity(reach, problem.lengthUnit, 1)} apart were taken as one. ` +
    'If they are meant to meet, give them by the same expression.';
  blurred.findings.push({
    severity: 'warning',
    code: 'merged-outlines',
    message,
    source: problem.domain.source,
  });
  return blurred;
}

function blurredBody(problem: Problem, options: MeshingOptions): Body | undefined {
  try {
    const fitting = fittingOf(problem, BLUR);
    const body = fitting && bestBody(fitting, options);
    return body instanceof Unmeshable ? undefined : body;
  } catch (error) {
    // The body itself may be thinner than the blur.
    if (error instanceof ProblemError && error.finding.code === 'invalid-shape') return undefined;
    throw error;
  }
}

/** What need not be followed is given up if it cannot be. */
function bestBody(fitting: Fitting, options: MeshingOptions): Body | Unmeshable {
  const { problem, survey } = fitting;
  const ambitions: Ambition[] = ['selectors', 'simple'];
  if (jumpsOf(problem, survey.bounds).length > 0) ambitions.unshift('jumps');
  let failure: Unmeshable | undefined;
  for (const ambition of ambitions) {
    const guides =
      ambition === 'selectors'
        ? fitting.guides
        : guidesOf(problem, fitting.guides.frame, survey, ambition);
    if (ambition === 'simple' && guides.unfollowed === fitting.guides.unfollowed) break;
    try {
      return bodyAlong({ ...fitting, guides }, ALLOWANCE[ambition], options);
    } catch (error) {
      if (!(error instanceof Unmeshable)) throw error;
      failure = error;
    }
  }
  return failure as Unmeshable;
}

function bodyAlong(fitting: Fitting, allowance: number, options: MeshingOptions): Body {
  const { problem, survey, guides } = fitting;
  const { bounds, tolerance } = survey;
  // Where some selector is not followed, all are applied to the finished mesh.
  const applied = guides.unfollowed === 0 ? problem : { ...problem, selections: [], materials: [] };
  const classifier = new Classifier(applied, guides.selections, { bounds, tolerance });
  const layout = periodicLayout(fitting, classifier);
  const shape = cellShapeOf(problem);
  const admit = (cells: number): void => admitRefined(problem, cells, options);
  const graded = generatorNamed('edge_graded', problem);
  const snapped = generatorNamed('locally_modified', problem);
  const grid = snapped && modifiedGrid(problem, snapped, { layout, survey }, admit);
  const spacing = new Spacing(layout, survey, {
    shape,
    allowance,
    size: sizeFieldOf(problem, survey),
    maxTurn: options.maxTurn,
    admit,
    layers: graded && layerRuleOf(graded),
  });

  const section = grid?.section ?? spacing.section();
  requireRightZones(
    section,
    layout,
    new Probe(problem.domain.shape, layout.frame, layout.heights, classifier),
  );
  const catalogue = new Catalogue(applied, classifier);
  const maker = new CellMaker(layout, catalogue);
  const isOuter = (patch: number): boolean => catalogue.patches[patch].isOuter;
  let mesh =
    problem.dimension === 2 ? maker.plane(section) : maker.solid(section, spacing.levels(section));
  if (shape.name === 'tetrahedron') mesh = splitIntoSimplices(mesh).mesh;
  mesh = separated(mesh, isOuter);
  if (shape.name === 'tetrahedron' && hasSlit(problem.domain.shape))
    mesh = withSlitsOpen(mesh, isOuter);
  mesh = orderAlongCurve(mesh).mesh;
  if (graded) mesh = gradedTowardsEdges(mesh, graded, { frame: layout.frame, isOuter, admit });
  mesh = refineAsAsked(problem, grid?.withSource(mesh) ?? mesh, options);

  const innerPatches = new Set([...catalogue.patches.keys()].filter((patch) => !isOuter(patch)));
  const body =
    applied === problem
      ? concludeBody(problem, mesh, catalogue)
      : selectByCentroid(problem, { mesh, innerPatches }, bounds);
  body.findings.push(...(grid?.findings ?? []));
  return body;
}

function periodicLayout({ problem, survey, guides }: Fitting, classifier: Classifier): Layout {
  const pins = pinsOf(problem, survey);
  for (let round = 0; ; round++) {
    const layout = layOut(problem.domain.shape, guides, pins, classifier);
    const missing = round < 4 ? missingImages(problem, layout, classifier) : [];
    if (missing.length === 0) {
      pairImages(problem, layout, classifier);
      return layout;
    }
    pins.push(...missing);
  }
}

/** Spot checks away from the lines, which would show a curve that was not found. */
function requireRightZones(section: Section, { columns }: Layout, probe: Probe): void {
  const { zones, sides, shape } = section;
  for (let cell = 0; cell < zones.length; cell += Math.ceil(zones.length / SPOT_CHECKS)) {
    const own = sides.subarray(cell * shape.faces.length, (cell + 1) * shape.faces.length);
    if (own.some((side) => side >= 0)) continue;
    const [a, b, c] = cornersOf(section, cell);
    const point = between(a, between(b, c, 0.47), 0.64);
    if (String(probe.cellsAt(point)) !== String(columns[zones[cell]].cells))
      throw new Unmeshable(point);
  }
}

function placeOf({ problem, survey, guides: { frame } }: Fitting, { place }: Unmeshable): string {
  const point = formatPoint(place, problem.lengthUnit, sizeOf(survey.bounds));
  return frame.axis === undefined ? point : `(${frame.names.join(', ')}) = ${point}`;
}

function refusal(fitting: Fitting, failure: Unmeshable): ProblemError {
  const { lengthUnit, domain } = fitting.problem;
  const { width } = failure;
  const where = placeOf(fitting, failure);
  const snapped = generatorNamed('locally_modified', fitting.problem);
  if (snapped) {
    const advice = 'Raise depth, or use generator = auto if a corner there is very sharp.';
    const message = `Near ${where} this grid is too coarse to follow the outlines. ${advice}`;
    return new ProblemError('unmeshable', message, snapped.source);
  }
  const message =
    width === undefined
      ? `Near ${where} outlines or selectors come too close to be told apart in a body of this ` +
        'size, yet do not coincide. Make them meet exactly, or move them apart.'
      : `Near ${where} outlines or selectors run only about ${formatQuantity(width, lengthUnit, 1)} ` +
        'apart, and well-shaped cells between them would be too many. Make them coincide, or widen the gap.';
  return new ProblemError('unmeshable', message, domain.source);
}
