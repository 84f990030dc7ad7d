import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FileFault } from '../../solver/formats/faults';
import { fileDimension } from '../../solver/formats/file-kinds';
import { readMeshFile } from '../../solver/formats/mesh-file';
import { expectSound, mean, pointOf, seededRandom, volumeOf } from '../mesh/checks';
import {
  CUBES_INP,
  faceCentres,
  groupOf,
  groupVolume,
  parse,
  SQUARE_41,
  SQUARES_22,
} from './samples';
import { scratchFolder } from './tools';

describe('Gmsh files', () => {
  it.each(['\n', '\r\n'])(
    'cope with gaps, unused nodes, repeats, clockwise cells and %j',
    (end) => {
      const file = parse(SQUARES_22.replaceAll('\n', end));
      expectSound(file.mesh);
      expect(file.warnings).toEqual([]);
      expect(volumeOf(file.mesh)).toBe(2);
      expect(groupVolume(file, groupOf(file, 'soft'))).toBe(1);
      expect(groupVolume(file, groupOf(file, 'all'))).toBe(2);
      expect(faceCentres(file, groupOf(file, 'left edge'))).toEqual([[0, 0.5]]);
      expect(faceCentres(file, groupOf(file, 7))).toEqual([[2, 0.5]]);
    },
  );

  it('take groups from entities, and pass over other sections', () => {
    const file = parse(`${SQUARE_41}$NodeData\n1\n"$Nodes"\n$EndNodeData\n`);
    expect(faceCentres(file, groupOf(file, 5))).toEqual([[0, 0.5]]);
  });
});

describe('Abaqus decks', () => {
  it('have node sets, element sets and surfaces', () => {
    const file = parse(CUBES_INP);
    expectSound(file.mesh);
    expect(groupVolume(file, groupOf(file, 'First'))).toBe(1);
    expect(groupVolume(file, groupOf(file, 'Both'))).toBe(2);
    expect(groupOf(file, 'Right').vertices.map((vertex) => pointOf(file.mesh, vertex)[0])).toEqual([
      2, 2, 2, 2,
    ]);
    expect(faceCentres(file, groupOf(file, 'Top, all'))).toEqual([
      [0.5, 0.5, 1],
      [1.5, 0.5, 1],
    ]);
    const hinge = groupOf(file, 'Hinge');
    expect(hinge.vertices.map((vertex) => pointOf(file.mesh, vertex))).toEqual([
      [0, 0, 0],
      [0, 1, 0],
    ]);
  });

  it.each([
    ['CPS3', '0,0 3,0 0,3', '1.5,0 1.5,1.5 0,1.5'],
    ['CPE4R', '0,0 2,0 2,2 0,2', '1,0 2,1 1,2 0,1'],
    ['C3D4', '0,0,0 3,0,0 0,3,0 0,0,3', '1,1,0 1,0,1 1,1,1 0,1,1'],
    ['C3D4', '0,0,0 0,3,0 3,0,0 0,0,3', '1,1,0 0,1,1 1,1,1 1,0,1'],
    ['C3D6', '0,0,0 3,0,0 0,3,0 0,0,2 3,0,2 0,3,2', '1,1,0 1,1,2 1.5,0,1 1.5,1.5,1 0,1.5,1'],
    [
      'DC3D8',
      '0,0,0 2,0,0 2,2,0 0,2,0 0,0,2 2,0,2 2,2,2 0,2,2',
      '1,1,0 1,1,2 1,0,1 2,1,1 1,2,1 0,1,1',
    ],
  ])('number the sides of a %s', (type, nodes, centres) => {
    const points = nodes.split(' ');
    const sides = centres.split(' ').map((_, i) => `S${i + 1}`);
    const file = parse(
      [
        '*NODE',
        ...points.map((point, i) => `${i + 1}, ${point}`),
        `*ELEMENT, TYPE=${type}`,
        `1, ${points.map((_, i) => i + 1).join()}`,
        ...sides.map((side) => `*SURFACE, NAME=${side}\n1, ${side}`),
      ].join('\n'),
    );
    expect(sides.map((side) => faceCentres(file, groupOf(file, side)).join()).join(' ')).toBe(
      centres,
    );
  });

  it('place the instances of a part, and follow includes', () => {
    const deck = `*Part, name=P
*Include, input=cubes.inp
*End Part
*Assembly
*Instance, name=A, part=p
*End Instance
*Instance, name=B, part=P
5, 0, 0
0, 0, 0, 0, 0, 1, 90
*End Instance
*Elset, elset=Far, instance=B
9
*Nset, nset=Ends
A.Right, B.Right
*End Assembly`;
    const file = parse(deck, { 'cubes.inp': CUBES_INP });
    const centre = (name) =>
      mean(groupOf(file, name).vertices.map((vertex) => pointOf(file.mesh, vertex))).map(
        (x) => +x.toFixed(9),
      );
    expect(volumeOf(file.mesh)).toBeCloseTo(4, 12);
    expect(centre('B.Right')).toEqual([-0.5, 7, 0.5]);
    expect(centre('Right')).toEqual([0.75, 3.75, 0.5]);
    expect(centre('Ends')).toEqual([0.75, 3.75, 0.5]);
    expect(groupVolume(file, groupOf(file, 'Far'))).toBeCloseTo(1, 12);
  });
});

describe('faults', () => {
  it.each([
    [
      SQUARE_41.slice(0, SQUARE_41.indexOf('1 1 0\n0 1 0')),
      /^line 17: the file is truncated.*\$Nodes/,
    ],
    [SQUARE_41.replace('$EndElements\n', '$EndEl'), /truncated/],
    [SQUARE_41.replace('4.1', '4.0'), /^line 2: version "4.0"/],
    [SQUARE_41.replace('2 1 0 4', '2 1 0 1000000000'), /^line 20: expected a whole number/],
    [SQUARES_22.replace('$Nodes\n7', '$Nodes\n1000000000'), /^line 19: expected a whole number/],
    [SQUARE_41.replace('3 1 3 4', '3 1 3 44'), /^line 27: element 3 has node 44/],
    [SQUARE_41.replace('2 1 2 2', '3 1 7 2'), /^line 26: element 2 is a pyramid/],
    [SQUARE_41.replace('2 1 2 2', '2 1 21 2'), /element 2 has Gmsh's type 21/],
    [SQUARE_41.replace('\n0 1 0\n', '\nnan 1 0\n'), /^line 19: node 4/],
    [SQUARE_41.replace('\n0 1 0\n', '\n0.5 0.5 0\n'), /^element 3 is flat/],
    [
      SQUARE_41.replace('\n0 1 0\n', '\n0.8 0.2 0\n'),
      /^element 3 is inverted, and overlaps element 2/,
    ],
    [SQUARE_41.replace('\n0 1 0\n', '\n0 1 1\n'), /surface in space/],
    [
      SQUARES_22.replace('20 50 2000000000 30', '20 50 30 2000000000'),
      /^element 7 is inverted at a corner/,
    ],
    [SQUARES_22.replace('70 9', '60 9'), /^line 18: node 60 is listed twice/],
    [
      CUBES_INP.slice(0, CUBES_INP.indexOf(', 24, 7')),
      /^line 21: the file is truncated: element 9 has 6 nodes/,
    ],
    [CUBES_INP.replace('TYPE=C3D8', 'TYPE=C3D5'), /^line 20: elements of type "C3D5"/],
    [CUBES_INP.replace('24, 7', '25, 7'), /^element 9: it has node 25/],
    [CUBES_INP.replace('24, 7', '24, 24'), /^element 9 has the same node twice/],
    [CUBES_INP.replace('s2', 's7'), /^line 29: element \d has no side "S7"/],
    [
      CUBES_INP.replace('first, 9', 'second'),
      /^line 27: there is no set of elements called "second"/,
    ],
    [`${CUBES_INP}*NGEN\n1, 2`, /^line 32: \*NGEN is not supported/],
    [`${CUBES_INP}*INCLUDE, INPUT=sample`, /circle/],
    [`${CUBES_INP}*INCLUDE, INPUT=gone`, /"gone" cannot be read/],
    [CUBES_INP.replace(/TYPE=C3D8\n.*/, 'TYPE=C3D4\n9, 2, 21, 3, 6'), /share only part of a face/],
    ['solid stl', /no Gmsh mesh/],
    ['', /empty/],
  ])('name their place, case %#', (content, message) => {
    expect(() => parse(content)).toThrow(message);
  });

  it.each([
    [SQUARES_22.replace('4 2 2 1 1 10 50 60', '4 2 2 1 1 10 60 50'), /^element 4 is inverted/],
    [
      SQUARES_22.replace('70 9 9 9', '70 1 0 0').replace('2 2 20 50', '2 2 70 50'),
      /two nodes lie at \(1, 0\)/,
    ],
    [SQUARES_22.replace('1 1 60 10', '1 1 60 70'), /^element 1 is no face or edge/],
    [
      '*NODE\n1,0,0\n2,2,0\n3,0,2\n4,1,1\n5,2,2\n*ELEMENT, TYPE=CPS3\n1,1,2,3\n2,2,5,4\n3,4,5,3',
      /node at \(1, 1\) hangs/,
    ],
    [`${CUBES_INP}*Tie, name=glue`, /^line 32: \*TIE is not read/],
  ])('that leave a mesh are warnings, case %#', (content, message) => {
    expect(parse(content).warnings).toEqual([expect.stringMatching(message)]);
  });

  it.each([SQUARES_22, SQUARE_41, CUBES_INP])(
    'are all that damage leads to, sample %#',
    (sample) => {
      const random = seededRandom(5);
      const pick = (list) => list[Math.floor(random() * list.length)];
      const words = sample.split(/(?<=[\s,])/);
      const odd = ['-1 ', '0 ', '1e308 ', '99999999999 ', '*', '$', '\n', '\0', '"', ''];
      let accepted = 0;
      for (let trial = 0; trial < 600; trial++) {
        const damaged = words.map((word) => (random() < 0.012 ? pick(pick([odd, words])) : word));
        try {
          const { mesh } = parse(damaged.join(''));
          if (mesh.coordinates.every((x) => Math.abs(x) < 1e3))
            expect(volumeOf(mesh)).toBeGreaterThan(0);
          accepted++;
        } catch (error) {
          if (!(error instanceof FileFault)) throw error;
        }
      }
      expect(accepted).toBeGreaterThan(40);
      expect(accepted).toBeLessThan(560);
    },
  );
});

describe('files on disk', () => {
  const folder = scratchFolder();
  const saved = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };

  it('tell their dimension', () => {
    expect(fileDimension(saved('a.msh', SQUARE_41))).toBe(2);
    expect(fileDimension(saved('a.msh', CUBES_INP))).toBe(3);
    expect(fileDimension(saved('a.STEP', 'ISO-10303-21;'))).toBe(3);
    expect(fileDimension(saved('cut.msh', SQUARE_41.slice(0, 99)))).toBeUndefined();
    expect(() => fileDimension(join(folder, 'gone.msh'))).toThrow(/no such file/);
    expect(() => fileDimension(folder)).toThrow(/not a plain file/);
  });

  it('are read again only when they, or what they include, have changed', () => {
    saved('inner.inp', CUBES_INP);
    const path = saved('outer.inp', '*INCLUDE, INPUT=inner.inp');
    const first = readMeshFile(path, 1);
    expect(readMeshFile(path, 1)).toBe(first);
    expect(volumeOf(readMeshFile(path, 2).mesh)).toBeCloseTo(16, 12);
    saved('inner.inp', CUBES_INP.replace(/^(2\d), 2,/gm, '$1, 3.0,'));
    expect(volumeOf(readMeshFile(path, 1).mesh)).toBeCloseTo(3, 12);
  });

  it('are never Gmsh scripts', () => {
    expect(() => readMeshFile(saved('part.geo', SQUARE_41), 1)).toThrow(/can run programs/);
  });
});
