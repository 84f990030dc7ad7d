// The mesh of an Abaqus or CalculiX input deck.
import {
  cross,
  distance,
  dot,
  minus,
  normalised,
  plus,
  toVector,
  vectorAt,
} from '../../drawing/space';
import { IntList } from '../../mesh/growth';
import { addTo } from '../../problem/lists';
import type { Vector } from '../../problem/views';
import { formatCount } from '../../problem/wording';
import { excerpt, FileFault } from '../faults';
import type { ListedGroup, Listing } from '../listing';
import { type Instance, readDeck, type Reference, type SetCard, type SurfaceCard } from './deck';
import { faceOfNumberedSide } from './element-types';
import { type Include, Lines } from './lines';

type Kind = SetCard['kind'];

/** An instance whose nodes and elements have been added to the listing. */
interface Placed extends Instance {
  first: Record<Kind, number>;
  /** By `setKey`. */
  sets: Map<string, SetCard[]>;
}

/** No solve has the memory for more. A small deck can ask for them by its instances. */
const MOST_PLACED = 4e7;

export function readAbaqus(path: string, bytes: Buffer, include: Include, listing: Listing): void {
  const deck = readDeck(new Lines(path, bytes, include), listing.onSolid);
  requireRoom(deck.instances);
  listing.isCaseSensitive = false;
  listing.warnings.push(...deck.warnings);
  const model = { name: '', part: deck.model, placement: [] };
  const scopes = [model, ...deck.instances].map((instance) => place(instance, listing));
  const sets = new Sets(scopes, listing);

  for (const scope of scopes) {
    const add = (name: string, kind: ListedGroup['kind'], members: IntList): void => {
      listing.groups.push({ name, kind, members });
      // A bare name takes the sets of all instances, and this one tells them apart.
      if (scope.name && deck.instances.length > 1) {
        listing.groups.push({ name: `${scope.name}.${name}`, kind, members });
      }
    };
    for (const cards of scope.sets.values()) {
      add(cards[0].name, cards[0].kind, sets.members(scope, cards));
    }
    for (const surface of scope.part.surfaces) {
      const { sides, others } = sets.surface(scope, surface);
      add(surface.name, 'sides', sides);
      add(surface.name, surface.kind === 'nodes' ? 'nodes' : 'skin', others);
    }
  }
}

function requireRoom(instances: Instance[]): void {
  const placed = instances.reduce(
    (sum, { part: { listing } }) => sum + Math.max(listing.nodeCount, listing.types.length),
    0,
  );
  if (placed <= MOST_PLACED) return;
  throw new FileFault(
    'mesh-file-unsupported',
    `its instances have ${formatCount(placed)} nodes or elements in all, and no more than ` +
      `${formatCount(MOST_PLACED)} can be read. Export fewer of them, or a coarser mesh.`,
  );
}

function setKey(kind: Kind, name: string): string {
  return `${kind} ${name.toUpperCase()}`;
}

function place(instance: Instance, listing: Listing): Placed {
  const { listing: own, nodes } = instance.part;
  const first = { nodes: listing.nodeCount, elements: listing.types.length };
  const move = motion(instance.placement);
  for (let node = 0; node < own.nodeCount; node++) {
    listing.addNode(...move(vectorAt(own.coordinates, node)));
  }
  own.types.forEach((type, element) => {
    const label = own.labels[element];
    listing.addElement(type, label, first.elements + own.entities.values[element]);
    for (let i = 0; i < type.nodes.length; i++) {
      const node = nodes.find(own.node(element, i));
      if (node < 0) {
        const cause = `it has node ${own.node(element, i)}, which the file does not list.`;
        throw new FileFault('mesh-file-damaged', `element ${label}: ${cause}`);
      }
      listing.nodes.push(first.nodes + node);
    }
  });

  const sets = new Map<string, SetCard[]>();
  for (const card of instance.part.sets) addTo(sets, setKey(card.kind, card.name), card);
  return { ...instance, first, sets };
}

/** An instance is shifted first, and then turned. */
function motion([shift = [], turn = []]: number[][]): (point: Vector) => Vector {
  const offset = toVector([0, 1, 2].map((axis) => shift[axis] ?? 0));
  const [origin, tip] = [vectorAt(turn, 0), vectorAt(turn, 1)];
  if (!turn[6] || !(distance(origin, tip) > 0)) return (point) => plus(point, offset);
  const axis = normalised(minus(tip, origin));
  const angle = (turn[6] * Math.PI) / 180;
  return (point) => {
    // Rodrigues' formula.
    const arm = minus(plus(point, offset), origin);
    const foot = plus(origin, axis, dot(arm, axis));
    const radial = minus(plus(origin, arm), foot);
    return plus(plus(foot, radial, Math.cos(angle)), cross(axis, arm), Math.sin(angle));
  };
}

/** Resolves sets to places in the listing. Labels that stand for nothing are passed over. */
class Sets {
  constructor(
    private readonly scopes: Placed[],
    private readonly listing: Listing,
  ) {}

  members(scope: Placed, cards: SetCard[]): IntList {
    const members = new IntList();
    // Iterating a map also visits what is added meanwhile, and each set only once.
    const pending = new Map([[cards, scope]]);
    for (const [set, home] of pending) {
      for (const card of set) {
        const owner = card.instance ? this.instance(card.instance) : home;
        if (!owner) continue;
        addLabelled(owner, card, members);
        for (const reference of card.references) {
          const found = this.resolve(owner, card.kind, reference);
          if (found.cards) pending.set(found.cards, found.scope);
          else addLabel(found.scope, card.kind, found.label, members);
        }
      }
    }
    return members;
  }

  /** `others` are the nodes of a surface of nodes, and the elements listed without a side. */
  surface(scope: Placed, { kind, entries }: SurfaceCard): { sides: IntList; others: IntList } {
    const sides = new IntList();
    const others = new IntList();
    for (const entry of entries) {
      const found = this.resolve(scope, kind, entry);
      const members = found.cards ? this.members(found.scope, found.cards) : new IntList();
      if (!found.cards) addLabel(found.scope, kind, found.label, members);
      const side = kind === 'elements' ? /^[SE](\d+)$/.exec(entry.side) : null;
      for (const member of members.toArray()) {
        if (!side) {
          others.push(member);
          continue;
        }
        const face = faceOfNumberedSide(this.listing.types[member], Number(side[1]));
        if (face < 0) {
          const cause = `element ${this.listing.labels[member]} has no side ${excerpt(entry.side)}.`;
          throw new FileFault('mesh-file-damaged', `${entry.place}: ${cause}`);
        }
        sides.push(member);
        sides.push(face);
      }
    }
    return { sides, others };
  }

  private instance(name: string): Placed | undefined {
    return this.scopes.find((scope) => scope.name.toUpperCase() === name.toUpperCase());
  }

  private resolve(
    home: Placed,
    kind: Kind,
    { text, place }: Reference,
  ): { scope: Placed; cards?: SetCard[]; label: number } {
    const dot = text.indexOf('.');
    const readings: [Placed | undefined, string][] = [[home, text]];
    if (dot > 0) readings.push([this.instance(text.slice(0, dot)), text.slice(dot + 1)]);
    for (const [scope, name] of readings) {
      const cards = scope?.sets.get(setKey(kind, name));
      if (scope && /^\d+$/.test(name)) return { scope, label: Number(name) };
      if (scope && cards) return { scope, cards, label: -1 };
    }
    const cause = `there is no set of ${kind} called ${excerpt(text)}.`;
    throw new FileFault('mesh-file-damaged', `${place}: ${cause}`);
  }
}

function addLabel({ part, first }: Placed, kind: Kind, label: number, members: IntList): void {
  const place = part[kind].find(label);
  if (place >= 0) members.push(first[kind] + place);
}

function addLabelled(scope: Placed, { kind, labels, ranges }: SetCard, members: IntList): void {
  for (const label of labels.toArray()) addLabel(scope, kind, label, members);
  const { listing, nodeLabels } = scope.part;
  const all = kind === 'nodes' ? nodeLabels.values : listing.labels;
  const count = kind === 'nodes' ? listing.nodeCount : listing.types.length;
  for (const { first, last, step } of ranges) {
    if ((last - first) / step < count) {
      for (let label = first; label <= last; label += step) addLabel(scope, kind, label, members);
      continue;
    }
    // A range may be far wider than the mesh.
    for (const label of all.subarray(0, count)) {
      const isInRange = label >= first && label <= last && (label - first) % step === 0;
      if (isInRange) addLabel(scope, kind, label, members);
    }
  }
}
