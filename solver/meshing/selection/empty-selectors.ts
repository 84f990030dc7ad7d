// Says why a selector takes nothing.
import { boxesMeet, sizeOf } from '../../geometry/box';
import { primitivesOf, shapeBox } from '../../geometry/shapes';
import type { Mesh } from '../../mesh/mesh';
import { constantValue } from '../../problem/algebra';
import type { Problem } from '../../problem/problem';
import type { Selection, Selector } from '../../problem/selectors';
import { COORDINATES, type Expression } from '../../problem/expression';
import { formatNumber, formatQuantity } from '../../problem/wording';
import type { Catalogue } from './catalogue';
import { type ComparisonSelector, faceFunction, readsNormal } from './comparisons';
import { faceAt, forEachPatchedFace } from './mesh-places';
import type { Face } from './places';
import { atomsOf, testOf } from './tests';

interface Inquiry {
  problem: Problem;
  catalogue: Catalogue;
  use: Selection['use'];
  boundary: Face[];
}

/** Undefined if the cause is a part of the problem that was left out for its own errors. */
export function explainEmpty(
  problem: Problem,
  index: number,
  mesh: Mesh,
  catalogue: Catalogue,
): string | undefined {
  const { use, selector } = problem.selections[index];
  const atoms = atomsOf(selector);
  const readsMaterial = atoms.some(({ kind }) => kind === 'material');
  if (readsMaterial && problem.omitted.includes('material')) return undefined;

  const boundary: Face[] = [];
  forEachPatchedFace(mesh, (block, slot, patch) => {
    const { isOuter, region, surface } = catalogue.patches[patch];
    const facts = { cell: catalogue.regions[region], tag: surface };
    if (isOuter) boundary.push(faceAt(mesh, block, slot, facts));
  });
  const inquiry = { problem, catalogue, use, boundary };
  const suspects = use === 'on' ? atoms.filter((atom) => !takesBoundary(atom, inquiry)) : atoms;
  const hints = [...new Set(suspects.flatMap((atom) => hintsFor(atom, inquiry)))].slice(0, 3);
  if (hints.length === 0 && atoms.length > 1) hints.push('Its parts have nothing in common.');
  const taken = use === 'in' ? 'part of the body' : ['end', 'edge', 'face'][problem.dimension - 1];
  return [`This selector takes no ${taken}.`, ...hints].join(' ');
}

function takesBoundary(atom: Selector, { catalogue, boundary }: Inquiry): boolean {
  const test = testOf(atom, catalogue.classifier.scene);
  return boundary.some((face) => test.face(face) !== 'fails');
}

function hintsFor(atom: Selector, inquiry: Inquiry): string[] {
  const { problem, catalogue, use } = inquiry;
  const { bounds, tolerance, membersOf } = catalogue.classifier.scene;
  switch (atom.kind) {
    case 'comparison':
      return comparisonHints(atom, inquiry);
    case 'shape': {
      if (primitivesOf(atom.shape).some(({ kind }) => kind === 'file')) return [];
      if (!boxesMeet(shapeBox(atom.shape), bounds, tolerance)) {
        const ranges = bounds.low.map((_, axis) => rangeOfAxis(axis, inquiry));
        return [`The shape lies outside the body, where ${ranges.join(' and ')}.`];
      }
      return use === 'on'
        ? ["'on' takes what lies on a shape's outline; for all within it, compare coordinates."]
        : [];
    }
    case 'material':
      return catalogue.regions.some(({ material }) => material === atom.index)
        ? []
        : [`The material '${problem.materials[atom.index].name}' holds nowhere.`];
    case 'group':
      if (!membersOf) return ['Only an imported mesh has groups.'];
      return use === 'in' ? ["A group of faces or nodes is for 'on'."] : [];
    case 'boundary':
      return use === 'in' ? ["The boundary is for 'on'."] : [];
    default:
      return [];
  }
}

function rangeOfAxis(axis: number, { problem, catalogue }: Inquiry): string {
  const { bounds } = catalogue.classifier.scene;
  const [from, to] = [bounds.low, bounds.high].map((end) =>
    formatQuantity(end[axis] ?? 0, problem.lengthUnit, 7),
  );
  return `${COORDINATES[axis]} runs from ${from} to ${to}`;
}

function comparisonHints(
  { left, right, relation }: ComparisonSelector,
  inquiry: Inquiry,
): string[] {
  const { problem, catalogue, use, boundary } = inquiry;
  if (use === 'in' && relation === '==') return ["An equation has no inside; it is for 'on'."];
  const [varying, fixed] = constantValue(left) === undefined ? [left, right] : [right, left];
  const target = constantValue(fixed);
  if (target === undefined) return [];
  const axis = varying.kind === 'variable' ? COORDINATES.indexOf(varying.name) : -1;
  if (axis < 0) return use === 'on' ? rangeOnBoundary(varying, inquiry) : [];

  const { bounds } = catalogue.classifier.scene;
  const hints = [`In the body ${rangeOfAxis(axis, inquiry)}.`];
  if (relation !== '==') return hints;
  const levels = boundary
    .filter(({ normal }) => Math.abs(normal[axis]) > 1 - 1e-12)
    .map(({ centre }) => centre[axis])
    .sort((a, b) => Math.abs(a - target) - Math.abs(b - target));
  if (levels.length > 0) {
    const level = Math.abs(levels[0]) < 1e-12 * sizeOf(bounds) ? 0 : levels[0];
    const shown = formatQuantity(level, problem.lengthUnit, 9);
    hints.push(`The nearest flat side is at ${COORDINATES[axis]} == ${shown}.`);
  }
  if (target > bounds.low[axis] && target < bounds.high[axis]) {
    hints.push('A condition on coordinates takes only the boundary; name a shape for inner faces.');
  }
  return hints;
}

function rangeOnBoundary(expression: Expression, { problem, boundary }: Inquiry): string[] {
  const valueAt = faceFunction(expression);
  const values = boundary
    .flatMap(({ samples, normal }) => samples.map((point) => valueAt(point, normal)))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  if (values.length === 0) return [];
  const [from, to] = [values[0], values[values.length - 1]];
  const name = expression.kind === 'variable' ? expression.name : 'the compared quantity';
  const range = readsNormal(expression)
    ? `about ${formatNumber(from, 1)} to ${formatNumber(to, 1)}`
    : `${formatNumber(from, 7)} to ${formatNumber(to, 7)}${problem.lengthUnit ? ', in SI units' : ''}`;
  return [`On the boundary ${name} runs from ${range}.`];
}
