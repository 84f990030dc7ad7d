// A field along a line or an edge of the body.
import { between, distance, distanceToSegment, minus, normalised } from '../drawing/space';
import type { Mesh } from '../mesh/mesh';
import type { Path, Profile, Vector } from '../problem/views';
import { edgePoints } from './lattice';
import { patchOf, positionOf, verticesOf, type Batch } from './pieces';
import { displacementAt, placeAt, VALUE, type FieldSampler } from './sampler';
import { isSharp, type Skin } from './skin';

const INTERVALS = 400;

export function profileOf(skin: Skin, sampler: FieldSampler, path: Path): Profile {
  const profile: Profile = { points: [], displacements: [], distances: [], values: [] };
  const add = (samples: Float64Array[], index: number, point: Vector): void => {
    const last = profile.points.length - 1;
    const before = last < 0 ? 0 : profile.distances[last] + distance(profile.points[last], point);
    profile.points.push(point);
    profile.distances.push(before);
    profile.values.push(samples[VALUE][index]);
    profile.displacements.push(displacementAt(samples, index));
  };

  if (path.kind === 'line') {
    const points = Array.from({ length: INTERVALS + 1 }, (_, step) =>
      between(path.from, path.to, step / INTERVALS),
    );
    const samples = sampler.atPoints(points);
    points.forEach((point, index) => add(samples, index, point));
    return profile;
  }

  const chain = chainNear(skin, path.near);
  const divisions = Math.max(2, Math.ceil(INTERVALS / chain.length));
  for (const link of chain) {
    const { block, corners } = link.batch;
    const ends = link.isReversed ? corners.toReversed() : corners;
    const points = edgePoints(skin.mesh.blocks[block].shape, ends, divisions);
    const samples = sampler.inCells(block, [link.cell], points);
    const first = link === chain[0] ? 0 : 1;
    for (let step = first; step <= divisions; step++) add(samples, step, placeAt(samples, step));
  }
  return profile;
}

interface Link {
  batch: Batch;
  cell: number;
  /** Vertices. */
  from: number;
  to: number;
  isReversed: boolean;
}

function reversed(link: Link): Link {
  return { ...link, from: link.to, to: link.from, isReversed: !link.isReversed };
}

/** Edges of the outline, end to end, starting from the end that is lower in x, then y, then z. */
function chainNear({ mesh, outline }: Skin, point: Vector): Link[] {
  const links = outline.flatMap((batch) =>
    batch.cells.map((cell): Link => {
      const [from, to] = verticesOf(mesh, batch, cell);
      return { batch, cell, from, to, isReversed: false };
    }),
  );
  if (links.length === 0) return [];
  const gapTo = ({ from, to }: Link): number =>
    distanceToSegment(point, positionOf(mesh, from), positionOf(mesh, to));
  const nearest = links.reduce((best, link) => (gapTo(link) < gapTo(best) ? link : best));

  const leaving = new Map<number, Link[]>();
  for (const link of links.flatMap((link) => [link, reversed(link)])) {
    leaving.set(link.from, [...(leaving.get(link.from) ?? []), link]);
  }
  const onwards = follow(mesh, leaving, nearest);
  if (onwards[onwards.length - 1].to === nearest.from) return onwards;
  const backwards = follow(mesh, leaving, reversed(nearest)).slice(1).map(reversed);
  const chain = [...backwards.reverse(), ...onwards];

  const span = minus(positionOf(mesh, chain[chain.length - 1].to), positionOf(mesh, chain[0].from));
  const leading = normalised(span).find((component) => Math.abs(component) > 1e-6) ?? 1;
  return leading > 0 ? chain : chain.map(reversed).reverse();
}

/** Goes straight on from a link until a corner, or until it is back at its start. */
function follow(mesh: Mesh, leaving: Map<number, Link[]>, first: Link): Link[] {
  const direction = ({ from, to }: Link): Vector =>
    normalised(minus(positionOf(mesh, to), positionOf(mesh, from)));
  const isCurved = ({ batch, cell }: Link): boolean => {
    const patch = patchOf(mesh, batch, cell);
    return patch >= 0 && mesh.geometry.isCurved(patch);
  };

  const chain = [first];
  const passed = new Set([first.from]);
  for (let last = first; !passed.has(last.to); last = chain[chain.length - 1]) {
    passed.add(last.to);
    const next = leaving
      .get(last.to)
      ?.find(
        (link) => !isSharp(direction(last), direction(link), isCurved(last) && isCurved(link)),
      );
    if (next) chain.push(next);
  }
  return chain;
}
