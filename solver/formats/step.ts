// What Gmsh does not tell of a STEP file (ISO 10303-21): its unit, and whether it is whole. Gmsh
// leaves out a damaged solid without an error.
import { FileFault } from './faults';
import { FileCache } from './file-cache';
import { MOST_FILE_BYTES, withoutByteOrderMark } from './plain-file';

export interface StepFile {
  bytes: Buffer;
  /** In metres. Absent if the file declares none. */
  lengthUnit: number | undefined;
  /** An assembly may place each of them several times. */
  solids: number;
}

/** By their numbers, without spaces, comments and strings. */
type Entities = Map<number, string>;

/** Gmsh would take far beyond its time limit for more. */
const MOST_STEP_BYTES = 200e6;

const PREFIXES: Partial<Record<string, number>> = {
  $: 1,
  KILO: 1e3,
  HECTO: 1e2,
  DECA: 10,
  DECI: 0.1,
  CENTI: 1e-2,
  MILLI: 1e-3,
  MICRO: 1e-6,
  NANO: 1e-9,
};

/** A quote ends a string only before a comma or bracket, since not all writers double the others. */
const STRING = /'[^']*(?:'(?:'|(?!\s*[,)]))[^']*)*(?:'|$)/;
const COMMENT = /\/\*[\s\S]*?(?:\*\/|$)/;
const SKIPPED = new RegExp(`${STRING.source}|${COMMENT.source}|\\s+`, 'g');
const SOLID = /\b(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)\(/;

const recent = new FileCache<StepFile>(1, Math.min(MOST_STEP_BYTES, MOST_FILE_BYTES));

/** Throws a `FileFault` for a bad one. */
export function readStepFile(path: string): StepFile {
  return recent.get(path, (read) => parseStepFile(read(path)));
}

export function parseStepFile(whole: Buffer): StepFile {
  const bytes = withoutByteOrderMark(whole);
  if (!bytes.subarray(0, 1024).includes('ISO-10303-21')) {
    throw damaged('it does not begin as a STEP file does');
  }
  if (!bytes.includes('END-ISO-10303-21')) throw damaged('the file is truncated');

  const entities = entitiesOf(bytes);
  const shapes = [...entities.keys()].filter((number) =>
    entities.get(number)?.includes('SHAPE_REPRESENTATION('),
  );
  const parts = partsOf(shapes, entities);
  const isSolid = (number: number): boolean => SOLID.test(entities.get(number) ?? '');
  const holder = shapes.find((shape) => referencesOf(entities.get(shape)).some(isSolid));
  return {
    bytes,
    lengthUnit: lengthUnitOf(holder ?? shapes[0], entities),
    solids: parts.filter(isSolid).length,
  };
}

function damaged(cause: string): FileFault {
  return new FileFault('mesh-file-damaged', `${cause}. Export or copy it again.`);
}

function entitiesOf(bytes: Buffer): Entities {
  const entities: Entities = new Map();
  for (const statement of bytes.toString('latin1').replace(SKIPPED, '').split(';')) {
    const head = /^#(\d+)=/.exec(statement);
    if (head) entities.set(Number(head[1]), statement.slice(head[0].length).toUpperCase());
  }
  return entities;
}

/** Some writers put #0 for nothing. */
function referencesOf(entity = ''): number[] {
  return Array.from(entity.matchAll(/#(\d+)/g), (match) => Number(match[1])).filter(Boolean);
}

/** All that these entities are built of. A fault elsewhere, as in a colour, does no harm. */
function partsOf(shapes: number[], entities: Entities): number[] {
  // Iterating a set also visits what is added meanwhile.
  const parts = new Set(shapes);
  for (const number of parts) {
    const entity = entities.get(number) ?? '';
    const isPaired = entity.split('(').length === entity.split(')').length;
    if (!isPaired || /[^ -~]/.test(entity)) throw damaged(`entity #${number} is garbled`);
    for (const part of referencesOf(entity)) {
      if (!entities.has(part)) {
        throw damaged(`entity #${number} refers to #${part}, which the file does not list`);
      }
      parts.add(part);
    }
  }
  return [...parts];
}

/** That of the shape's context. The file may define others, as for its dimensions and masses. */
function lengthUnitOf(shape: number, entities: Entities): number | undefined {
  const entityAt = (number = 0): string => entities.get(number) ?? '';
  const context = entityAt(referencesOf(entityAt(shape)).at(-1));
  const units = referencesOf(/GLOBAL_UNIT_ASSIGNED_CONTEXT\(\([^)]*/.exec(context)?.[0]);
  let unit = units.map(entityAt).find((entity) => entity.includes('LENGTH_UNIT('));
  if (unit === undefined) return undefined;

  // A foot may be defined by way of an inch, and that by way of a millimetre.
  let factor = 1;
  for (const seen = new Set<string>(); !seen.has(unit);) {
    seen.add(unit);
    const conversion = /CONVERSION_BASED_UNIT\(,#(\d+)/.exec(unit);
    if (!conversion) break;
    const measure = entityAt(Number(conversion[1]));
    const [, value, base] = /WITH_UNIT\((?:\w+\()?([-+.\dE]+)\)?,#(\d+)/.exec(measure) ?? [];
    factor *= Number(value);
    unit = entityAt(Number(base));
  }
  const prefix = /SI_UNIT\(\.?(\$|\w+)\.?,\.METRE\./.exec(unit)?.[1] ?? '';
  const length = factor * (PREFIXES[prefix] ?? NaN);
  if (!(length > 0 && length < Infinity)) throw damaged('its unit of length cannot be read');
  return length;
}
