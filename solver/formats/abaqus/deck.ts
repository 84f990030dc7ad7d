// Reads the keywords of an input deck that describe its mesh. Numbers and names stay unresolved,
// since a deck may use them before it defines them.
import { IntList } from '../../mesh/growth';
import { excerpt } from '../faults';
import { LabelIndex, Listing } from '../listing';
import { abaqusType } from './element-types';
import { type Keyword, type Lines, unquoted } from './lines';

/** A part, or the model outside all parts. The elements of its listing have node labels. */
export interface Part {
  listing: Listing;
  nodeLabels: IntList;
  nodes: LabelIndex;
  elements: LabelIndex;
  sets: SetCard[];
  surfaces: SurfaceCard[];
}

/** One keyword's contribution to a set. */
export interface SetCard {
  kind: 'nodes' | 'elements';
  name: string;
  /** The instance that the labels belong to. */
  instance?: string;
  labels: IntList;
  ranges: { first: number; last: number; step: number }[];
  references: Reference[];
}

/** The name of a set, or a label, either perhaps after the name of an instance and a dot. */
export interface Reference {
  text: string;
  place: string;
}

export interface SurfaceCard {
  name: string;
  kind: 'nodes' | 'elements';
  entries: (Reference & { side: string })[];
}

export interface Instance {
  name: string;
  part: Part;
  /** Up to two data lines: a shift, then two points of an axis and the degrees turned about it. */
  placement: number[][];
}

export interface Deck {
  model: Part;
  instances: Instance[];
  warnings: string[];
}

/** These make or move nodes and elements, so the mesh would be wrong without them. */
const GENERATORS = ['NGEN', 'NFILL', 'NCOPY', 'NMAP', 'ELGEN', 'ELCOPY'];
const JOINTS = ['TIE', 'EQUATION', 'MPC', 'CONTACTPAIR', 'RIGIDBODY', 'COUPLING'];

export function readDeck(lines: Lines, onSolid: () => void): Deck {
  const model = emptyPart(onSolid);
  const parts = new Map<string, Part>();
  const instances: Instance[] = [];
  const warnings = new Map<string, string>();
  let part = model;
  for (let keyword = lines.keyword(); keyword; keyword = lines.keyword()) {
    const { name } = keyword;
    if (name === 'PART') {
      part = emptyPart(onSolid);
      parts.set(required(lines, keyword, 'NAME').toUpperCase(), part);
    } else if (name === 'INSTANCE') {
      const instance = readInstance(lines, keyword, parts, onSolid);
      instances.push(instance);
      part = instance.part;
    } else if (name === 'ENDPART' || name === 'ENDINSTANCE') part = model;
    else if (name === 'NODE') readNodes(lines, keyword, part);
    else if (name === 'ELEMENT') readElements(lines, keyword, part);
    else if (name === 'NSET' || name === 'ELSET') readSet(lines, keyword, part);
    else if (name === 'SURFACE') readSurface(lines, keyword, part);
    else if (GENERATORS.includes(name) || (name === 'SYSTEM' && lines.data())) {
      throw unsupported(lines, `*${name}`);
    } else if (JOINTS.includes(name) && !warnings.has(name)) {
      const warning = `*${name} is not read, so cells are joined only where they share nodes.`;
      warnings.set(name, `${lines.place()}: ${warning}`);
    }
  }
  if (part !== model)
    throw lines.fault('the file is truncated: it ends inside a part or instance.');
  if (instances.length === 0) {
    for (const [name, part] of parts) instances.push({ name, part, placement: [] });
  }
  return { model, instances, warnings: [...warnings.values()] };
}

function emptyPart(onSolid: () => void): Part {
  return {
    listing: new Listing(onSolid),
    nodeLabels: new IntList(),
    nodes: new LabelIndex(),
    elements: new LabelIndex(),
    sets: [],
    surfaces: [],
  };
}

function unsupported(lines: Lines, what: string): Error {
  return lines.fault(
    `${what} is not supported. Export the mesh with all its nodes and elements written out.`,
    'mesh-file-unsupported',
  );
}

function required(lines: Lines, { name, parameters }: Keyword, parameter: string): string {
  const value = parameters.get(parameter);
  if (!value) throw lines.fault(`*${name} lacks its ${parameter}=.`);
  return value;
}

function readInstance(
  lines: Lines,
  keyword: Keyword,
  parts: Map<string, Part>,
  onSolid: () => void,
): Instance {
  const name = required(lines, keyword, 'NAME');
  const partName = required(lines, keyword, 'PART');
  const part = parts.get(partName.toUpperCase());
  if (!part) throw lines.fault(`there is no part ${excerpt(partName)} before this instance.`);
  const placement: number[][] = [];
  for (let fields = lines.fields(); fields; fields = lines.fields()) {
    placement.push(fields.map((field) => lines.real(field)));
  }
  // An instance of a part without a mesh brings its own, and any instance may add sets.
  const meshed = part.listing.nodeCount > 0 ? part : emptyPart(onSolid);
  const own = { ...meshed, sets: [...part.sets], surfaces: [...part.surfaces] };
  return { name, part: own, placement };
}

function addSet(part: Part, kind: SetCard['kind'], name: string | undefined): SetCard | undefined {
  if (!name) return undefined;
  const card = { kind, name, labels: new IntList(), ranges: [], references: [] };
  part.sets.push(card);
  return card;
}

function readNodes(lines: Lines, { parameters }: Keyword, part: Part): void {
  if (!/^R?$/i.test(parameters.get('SYSTEM') ?? '')) throw unsupported(lines, 'SYSTEM= on *NODE');
  const set = addSet(part, 'nodes', parameters.get('NSET'));
  for (let fields = lines.fields(); fields; fields = lines.fields()) {
    const label = lines.label(fields[0]);
    const [x, y, z] = [lines.real(fields[1]), lines.real(fields[2]), lines.real(fields[3])];
    if (!part.nodes.add(label, part.listing.addNode(x, y, z))) {
      throw lines.fault(`node ${label} is listed twice. Renumber the mesh.`);
    }
    part.nodeLabels.push(label);
    set?.labels.push(label);
  }
}

function readElements(lines: Lines, keyword: Keyword, part: Part): void {
  const { listing } = part;
  const typeName = required(lines, keyword, 'TYPE');
  const type = abaqusType(typeName);
  if (!type) {
    throw lines.fault(
      `elements of type ${excerpt(typeName)} are not supported. Export triangles, ` +
        'quadrilaterals, tetrahedra, hexahedra or prisms of order 1 or 2.',
      'mesh-file-unsupported',
    );
  }
  const set = addSet(part, 'elements', keyword.parameters.get('ELSET'));
  const entity = listing.types.length;
  const count = type.nodes.length;
  for (let line = lines.data(); line; line = lines.data()) {
    let fields = line.split(',');
    // A long element goes on after a last comma.
    while (fields.at(-1) === '') {
      fields.pop();
      if (fields.length <= count) fields = fields.concat(lines.data()?.split(',') ?? []);
    }
    const label = lines.label(fields[0]);
    // A beam may end in a node that only turns its section.
    if (fields.length <= count || (fields.length > count + 1 && type.dimension > 1)) {
      const cause = `element ${label} has ${fields.length - 1} nodes, but a ${typeName} has ${count}.`;
      throw lines.fault(lines.isCutShort() ? `the file is truncated: ${cause}` : cause);
    }
    if (!part.elements.add(label, listing.addElement(type, label, entity))) {
      throw lines.fault(`element ${label} is listed twice. Renumber the mesh.`);
    }
    for (let i = 1; i <= count; i++) listing.nodes.push(lines.label(fields[i]));
    set?.labels.push(label);
  }
}

function readSet(lines: Lines, keyword: Keyword, part: Part): void {
  const { name, parameters } = keyword;
  if (name === 'NSET' && parameters.has('ELSET')) throw unsupported(lines, 'ELSET= on *NSET');
  const card: SetCard = {
    kind: name === 'NSET' ? 'nodes' : 'elements',
    name: required(lines, keyword, name),
    instance: parameters.get('INSTANCE'),
    labels: new IntList(),
    ranges: [],
    references: [],
  };
  part.sets.push(card);
  for (let fields = lines.fields(); fields; fields = lines.fields()) {
    if (parameters.has('GENERATE')) {
      const step = fields[2]?.trim() ? lines.label(fields[2]) : 1;
      if (step === 0) throw lines.fault('the step of a generated set must not be 0.');
      card.ranges.push({ first: lines.label(fields[0]), last: lines.label(fields[1]), step });
      continue;
    }
    for (const text of fields.map(unquoted)) {
      if (/^\d+$/.test(text)) card.labels.push(lines.label(text));
      else if (text) card.references.push({ text, place: lines.place() });
    }
  }
}

function readSurface(lines: Lines, keyword: Keyword, part: Part): void {
  const type = keyword.parameters.get('TYPE')?.toUpperCase() ?? 'ELEMENT';
  // The other types are analytical surfaces, which are no part of the mesh.
  if ((type !== 'ELEMENT' && type !== 'NODE') || keyword.parameters.has('COMBINE')) return;
  const card: SurfaceCard = {
    name: required(lines, keyword, 'NAME'),
    kind: type === 'NODE' ? 'nodes' : 'elements',
    entries: [],
  };
  part.surfaces.push(card);
  for (let fields = lines.fields(); fields; fields = lines.fields()) {
    const [text, side = ''] = fields.map(unquoted);
    if (text) card.entries.push({ text, side: side.toUpperCase(), place: lines.place() });
  }
}
