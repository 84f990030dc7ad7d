import { sizeOf } from '../../geometry/box';
import type { Mesh } from '../../mesh/mesh';
import type { Finding, SourceId } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { formatPoint } from '../../problem/wording';
import type { Body, Selected } from '../body';
import type { Catalogue } from './catalogue';
import { explainEmpty } from './empty-selectors';
import { fallBack } from './fall-backs';
import { centroidOf, meanOf } from './mesh-places';
import { NO_MATERIAL } from './places';

/** Lists what each selection takes of a mesh whose regions and patches are the catalogue's. */
export function concludeBody(problem: Problem, mesh: Mesh, catalogue: Catalogue): Body {
  const { alternatives, scene } = catalogue.classifier;
  const selected = problem.selections.map(({ use, fallsBack }, index): Selected => {
    const takenOf = (list: { selections: number[] }[]): number[] =>
      [...list.keys()].filter((entry) => list[entry].selections.includes(index));
    const [regions, patches] = [catalogue.regions, catalogue.patches].map(takenOf);
    return use === 'on' && fallsBack && patches.length === 0
      ? { regions, patches, ...fallBack(mesh, catalogue, index) }
      : { regions, patches, edges: [], vertices: [] };
  });
  const regionMaterials = Int32Array.from(catalogue.regions, ({ material }) => material);
  const body: Body = { mesh, bounds: scene.bounds, selected, regionMaterials, findings: [] };

  problem.selections.forEach(({ source }, index) => {
    if (!isEmpty(selected[index])) {
      body.findings.push(
        ...idleAlternatives([...alternatives[index].idle.keys()], selected[index], source),
      );
      return;
    }
    const message = explainEmpty(problem, index, mesh, catalogue);
    if (message) body.findings.push({ severity: 'error', code: 'empty-selector', message, source });
  });
  if (!problem.omitted.includes('material')) {
    body.findings.push(...missingMaterial(problem, body), ...overriddenMaterials(problem, body));
  }
  return body;
}

function isEmpty({ regions, patches, edges, vertices }: Selected): boolean {
  return regions.length + patches.length + edges.length + vertices.length === 0;
}

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth'];

function idleAlternatives(places: number[], { regions }: Selected, source: SourceId): Finding[] {
  if (places.length === 0) return [];
  const names = places.map((place) => ORDINALS[place] ?? `number ${place + 1}`).join(' and ');
  const message =
    `Of the parts that 'or' joins here, the ${names} ${places.length > 1 ? 'take' : 'takes'} nothing. ` +
    (regions.length > 0
      ? 'Check that it lies in the body.'
      : 'Check it; an edge or point needs a statement of its own, apart from faces.');
  return [{ severity: 'warning', code: 'idle-alternative', message, source }];
}

function missingMaterial(problem: Problem, body: Body): Finding[] {
  const { materials } = problem;
  // A material that takes nothing has its own error, and is the likely cause.
  const isExplained = materials.some(
    ({ selection }) => selection !== undefined && isEmpty(body.selected[selection]),
  );
  const region = body.regionMaterials.indexOf(NO_MATERIAL);
  if (region < 0 || isExplained || materials.length === 0) return [];
  const place = formatPoint(placeIn(body.mesh, region), problem.lengthUnit, sizeOf(body.bounds));
  const message =
    `The part of the body around ${place} has no material. ` +
    "Widen a selector, or put first a material without 'in', which holds everywhere else.";
  return [{ severity: 'error', code: 'missing-material', message, source: problem.domain.source }];
}

/** The centroid of a cell near the middle of the region. */
function placeIn(mesh: Mesh, region: number): number[] {
  const centroids: number[][] = [];
  for (const block of mesh.blocks) {
    const first = block.regions.indexOf(region);
    const stride = Math.ceil(block.regions.length / 5000);
    for (let cell = first; cell >= 0 && cell < block.regions.length; cell += stride) {
      if (block.regions[cell] === region) centroids.push(centroidOf(mesh, block, cell, []));
    }
  }
  const middle = meanOf(centroids);
  const gap = (point: number[]): number => Math.hypot(...point.map((v, axis) => v - middle[axis]));
  return centroids.reduce((best, point) => (gap(point) < gap(best) ? point : best));
}

function overriddenMaterials({ materials }: Problem, body: Body): Finding[] {
  return materials.flatMap(({ name, selection, source }, index): Finding[] => {
    if (body.regionMaterials.includes(index)) return [];
    if (selection !== undefined && isEmpty(body.selected[selection])) return [];
    const message =
      `The material '${name}' holds nowhere, because later materials override all of it. ` +
      "Put it after them, or limit them with 'in'.";
    return [{ severity: 'warning', code: 'overridden-material', message, source }];
  });
}
