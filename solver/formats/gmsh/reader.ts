// Gmsh's .msh files, versions 2.2 and 4.1, ASCII and binary.
import { IntList } from '../../mesh/growth';
import { excerpt } from '../faults';
import { LabelIndex, type ListedGroup, type Listing } from '../listing';
import { GMSH_TYPES, whyUnsupported } from './element-types';
import { Scanner } from './scanner';

export function readGmsh(bytes: Buffer, listing: Listing): void {
  new GmshReader(new Scanner(bytes), listing).read();
}

class GmshReader {
  private isVersion4 = false;
  private readonly nodes = new LabelIndex();
  /** Groups and entities are numbered within their dimension, so both are keyed by `keyOf`. */
  private readonly groups = new Map<number, ListedGroup>();
  private readonly groupsOfEntities = new Map<number, ListedGroup[]>();

  constructor(
    private readonly scanner: Scanner,
    private readonly listing: Listing,
  ) {}

  read(): void {
    const { scanner } = this;
    while (!scanner.isAtEnd()) {
      const section = scanner.word();
      if (!/^\$\w+$/.test(section)) throw scanner.unexpected('a section', section);
      const end = `$End${section.slice(1)}`;
      scanner.section = section;
      scanner.restOfLine();
      if (!this.readSection(section)) scanner.skipTo(end);
      scanner.expect(end);
      scanner.section = 'the file';
    }
  }

  /** False for a section that does not describe the mesh. */
  private readSection(section: string): boolean {
    if (section === '$MeshFormat') this.readFormat();
    else if (section === '$PhysicalNames') this.readNames();
    else if (section === '$Entities') this.readEntities(false);
    else if (section === '$PartitionedEntities') this.readEntities(true);
    else if (section === '$Nodes' && this.isVersion4) this.readNodeBlocks();
    else if (section === '$Nodes') this.readNodeList();
    else if (section === '$Elements' && this.isVersion4) this.readElementBlocks();
    else if (section === '$Elements') this.readElementList();
    else return false;
    return true;
  }

  private readFormat(): void {
    const { scanner } = this;
    const version = scanner.word();
    const isBinary = scanner.textInteger() !== 0;
    const sizeBytes = scanner.textInteger();
    if (!/^(2(\.[012])?|4\.1)$/.test(version)) {
      throw scanner.fault(
        `version ${excerpt(version)} of the format is not supported. Save it as version 4.1 or 2.2.`,
        'mesh-file-unsupported',
      );
    }
    this.isVersion4 = version === '4.1';
    if (!isBinary) return;
    if (sizeBytes !== 4 && sizeBytes !== 8) throw scanner.unexpected('4 or 8', String(sizeBytes));
    scanner.restOfLine();
    scanner.binary = { isLittleEndian: true, sizeBytes };
    // The number 1 follows, to show the byte order.
    scanner.binary.isLittleEndian = scanner.integer() === 1;
  }

  private readNames(): void {
    const { scanner } = this;
    for (let left = scanner.textInteger(); left > 0; left--) {
      const group = this.group(scanner.textInteger(), scanner.textInteger());
      group.name = scanner.restOfLine().replace(/^"|"$/g, '') || undefined;
    }
  }

  private readEntities(arePartitioned: boolean): void {
    const { scanner } = this;
    if (arePartitioned) {
      scanner.size();
      this.integers(2 * scanner.size());
    }
    const counts = [scanner.size(), scanner.size(), scanner.size(), scanner.size()];
    counts.forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const entity = scanner.integer();
        const parentDimension = arePartitioned ? this.integers(2)[0] : dimension;
        if (arePartitioned) this.integers(scanner.size());
        for (let bound = dimension === 0 ? 3 : 6; bound > 0; bound--) scanner.real();
        const numbers = this.integers(scanner.size());
        if (dimension > 0) this.integers(scanner.size());
        // The seam between two partitions carries the groups of the body that it cuts.
        if (parentDimension !== dimension) continue;
        const groups = numbers.map((number) => this.group(dimension, Math.abs(number)));
        this.groupsOfEntities.set(keyOf(dimension, entity), groups);
        if (dimension === 3 && groups.length > 0) this.listing.onSolid();
      }
    });
  }

  private readNodeList(): void {
    const { scanner } = this;
    const count = scanner.textInteger();
    scanner.restOfLine();
    for (let left = count; left > 0; left--) this.readNode(scanner.integer());
  }

  private readNodeBlocks(): void {
    const { scanner } = this;
    for (let blocks = this.blockCount(); blocks > 0; blocks--) {
      const [dimension, , isParametric] = this.integers(3);
      const labels: number[] = [];
      for (let left = scanner.size(); left > 0; left--) labels.push(scanner.size());
      for (const label of labels) {
        this.readNode(label);
        for (let left = isParametric ? dimension : 0; left > 0; left--) scanner.real();
      }
    }
  }

  private readNode(label: number): void {
    const { scanner } = this;
    const x = scanner.real();
    const y = scanner.real();
    const z = scanner.real();
    if (!Number.isFinite(x + y + z)) {
      throw scanner.fault(`node ${label} has a coordinate that is not a finite number.`);
    }
    if (!this.nodes.add(label, this.listing.addNode(x, y, z))) {
      throw scanner.fault(`node ${label} is listed twice. Renumber the mesh.`);
    }
  }

  private readElementList(): void {
    const { scanner } = this;
    let left = scanner.textInteger();
    scanner.restOfLine();
    while (left > 0) {
      if (scanner.binary) {
        const [type, count, tags] = this.integers(3);
        for (let i = 0; i < count; i++, left--) this.readTagged(scanner.integer(), type, tags);
      } else {
        this.readTagged(scanner.integer(), scanner.integer(), scanner.integer());
        left--;
      }
    }
  }

  /** The first tag of an element of version 2 is its group, or 0, and the second its entity. */
  private readTagged(label: number, type: number, tagCount: number): void {
    const [number = 0, entity = 0] = this.integers(tagCount);
    const element = this.readElement(label, type, entity);
    if (number === 0) return;
    this.group(this.listing.types[element].dimension, Math.abs(number)).members.push(element);
  }

  private readElementBlocks(): void {
    const { scanner, listing } = this;
    for (let blocks = this.blockCount(); blocks > 0; blocks--) {
      const [dimension, entity, type] = this.integers(3);
      const groups = this.groupsOfEntities.get(keyOf(dimension, entity)) ?? [];
      const count = scanner.size();
      const known = GMSH_TYPES[type];
      if (known) listing.expectElements(known, scanner.plausible(count, 1 + known.nodes.length));
      const first = listing.types.length;
      for (let left = count; left > 0; left--) this.readElement(scanner.size(), type, entity);
      for (const { members } of groups) {
        members.reserve(listing.types.length - first);
        for (let element = first; element < listing.types.length; element++) members.push(element);
      }
    }
  }

  private readElement(label: number, typeNumber: number, entity: number): number {
    const { scanner, listing } = this;
    const type = GMSH_TYPES[typeNumber];
    if (!type) {
      throw scanner.fault(
        `element ${label} ${whyUnsupported(typeNumber)}`,
        'mesh-file-unsupported',
      );
    }
    const element = listing.addElement(type, label, entity);
    for (let left = type.nodes.length; left > 0; left--) {
      const nodeLabel = this.isVersion4 ? scanner.size() : scanner.integer();
      const node = this.nodes.find(nodeLabel);
      if (node < 0) {
        scanner.expectMore();
        throw scanner.fault(
          `element ${label} has node ${nodeLabel}, which the file does not list.`,
        );
      }
      listing.nodes.push(node);
    }
    return element;
  }

  /** The total and the range of tags that follow it are only claims. */
  private blockCount(): number {
    const blocks = this.scanner.size();
    for (let left = 3; left > 0; left--) this.scanner.size();
    return blocks;
  }

  private integers(count: number): number[] {
    const values: number[] = [];
    while (values.length < count) values.push(this.scanner.integer());
    return values;
  }

  private group(dimension: number, number: number): ListedGroup {
    let group = this.groups.get(keyOf(dimension, number));
    if (!group) {
      group = { number, kind: 'elements', members: new IntList() };
      this.groups.set(keyOf(dimension, number), group);
      this.listing.groups.push(group);
    }
    return group;
  }
}

function keyOf(dimension: number, number: number): number {
  return 4 * number + dimension;
}
