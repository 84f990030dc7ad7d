// Seeded damage to real mesh files, followed through the checks and refinement to a first result.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { FileFault } from '../../solver/formats/faults';
import { FORMATS, SHAPES, writeRingFiles } from '../formats/ring-files';
import { parse } from '../formats/samples';
import { lacksGmsh, scratchFolder } from '../formats/tools';
import { seededRandom } from '../mesh/checks';
import { tried } from './damaged-problems';

const TRIALS = Number(process.env.FUZZ_TRIALS ?? 30);
const FILES = [
  ...Object.keys(FORMATS).flatMap((name) => [`linear-${name}`, `curved-${name}`]),
  'complete.msh',
  'partitioned.msh',
];
const ODD_WORDS = ['0', '1', '2', '-1', '0.5', '1e-9', '1e9', '1e200', '2000000000', 'nan', ''];
const ODD_INTEGERS = [0, 1, 2, 3, -1, 2 ** 31 - 1, -(2 ** 31)];

function damaged(bytes, random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  const changed = (change) => {
    const copy = Buffer.from(bytes);
    change(copy, below(bytes.length - 8));
    return copy;
  };
  const spliced = (separator, replacement) => {
    const pieces = bytes.toString('latin1').split(separator);
    const at = below(pieces.length);
    return Buffer.from(pieces.with(at, replacement(pieces[at], pieces)).join(''), 'latin1');
  };
  const inAnyFile = [
    () => changed((copy, at) => (copy[at] ^= 1 << below(8))),
    () => spliced(/(?<=\n)/, (line, lines) => pick(['', line + line, pick(lines)])),
  ];
  const inBinary = [
    () => changed((copy, at) => copy.writeInt32LE(pick(ODD_INTEGERS), at)),
    () => changed((copy, at) => (copy[at] = below(256))),
  ];
  const inText = [
    () => spliced(/(?<=\s)/, (word) => word.replace(/^[-+\d.e]+/, pick(ODD_WORDS))),
    () => spliced(/(?<=\s)/, (word) => word.replace(/\d/, String(below(10)))),
  ];
  return pick([...inAnyFile, ...(bytes.includes(0) ? inBinary : inText)])();
}

const problemOn = (name) => `physics diffusion
domain file("${name}")
mesh { order = 2; refine = 1 }
material a { conductivity = 1 }
in domain { source = 1 }
on "bore" { u = 0 }
report total = integral(u)`;

describe.skipIf(lacksGmsh).each(SHAPES)('%s', (shape) => {
  const folder = scratchFolder();
  const bytesOf = (name) => fs.readFileSync(path.join(folder, name));
  beforeAll(() => writeRingFiles(folder, shape));

  test.each(FILES)('a damaged %s is used or refused', (name) => {
    const bytes = bytesOf(name);
    const outcomes = Array.from({ length: TRIALS }, (_, seed) => {
      const copy = `${seed}-${name}`;
      fs.writeFileSync(path.join(folder, copy), damaged(bytes, seededRandom(7919 * seed + 1)));
      const { outcome, faults } = tried(problemOn(copy), seed % 4 ? 'inspect' : 'solve', folder);
      expect.soft(faults, `seed ${seed}`).toEqual([]);
      return outcome;
    });
    expect(outcomes).toContain('ok');
    expect(outcomes).toContain('invalid');
  });

  // A deck has no mark at its end, so one that is cut between two lines is still a deck.
  test.each(FILES.filter((name) => name.endsWith('.msh')))('a cut %s is refused', (name) => {
    const bytes = bytesOf(name);
    const end = bytes.indexOf('$EndElements');
    for (let length = end; length > 0; length -= 37) {
      expect(() => parse(bytes.subarray(0, length)), `${length} bytes`).toThrow(FileFault);
    }
  });
});
