// Files that Gmsh itself writes, in every format, shape and order.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { FileFault } from '../../solver/formats/faults';
import { readMeshFile } from '../../solver/formats/mesh-file';
import { refineUniformly } from '../../solver/mesh/red-refinement';
import { cellsOf, expectSound, pointOf, seededRandom, volumeOf } from '../mesh/checks';
import { faceCentres, groupOf, parse } from './samples';
import { lacksGmsh, runGmshScript, scratchFolder } from './tools';

/** A quarter of a ring of radii 1 and 2, drawn clockwise. */
const RING = `
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Circle(1) = {2, 1, 5}; Line(2) = {5, 4}; Circle(3) = {4, 1, 3}; Line(4) = {3, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 5; Transfinite Curve{2, 4} = 2; Transfinite Surface{1};`;
const PLANE = 'Physical Surface("body") = {1}; Physical Curve("bore") = {1};';
const solid = (layers) => `out[] = Extrude{0, 0, 1}{Surface{1}; Layers{1}; ${layers}};
Physical Volume("body") = {out[1]}; Physical Surface("bore") = {out[2]};`;
const MODELS = {
  triangle: PLANE,
  quadrilateral: `Recombine Surface{1}; ${PLANE}`,
  tetrahedron: solid(''),
  prism: solid('Recombine;'),
  hexahedron: `Recombine Surface{1}; ${solid('Recombine;')}`,
};
const FORMATS = {
  'a.msh': 'Mesh.MshFileVersion = 2.2; Mesh.Binary = 0;',
  'b.msh': 'Mesh.MshFileVersion = 2.2; Mesh.Binary = 1;',
  'c.msh': 'Mesh.MshFileVersion = 4.1; Mesh.Binary = 0; Mesh.SaveParametric = 1;',
  'd.msh': 'Mesh.MshFileVersion = 4.1; Mesh.Binary = 1; Mesh.SaveParametric = 0;',
  'e.inp': '',
};

describe.skipIf(lacksGmsh).each(Object.keys(MODELS))('%s', (shape) => {
  const folder = scratchFolder();
  const read = (name) => readMeshFile(join(folder, name), 1);
  beforeAll(() => {
    const saves = (prefix) =>
      Object.entries(FORMATS)
        .map(([name, options]) => `${options} Save "${prefix}${name}";`)
        .join('\n');
    runGmshScript(
      folder,
      `${RING}${MODELS[shape]}
      Mesh 3; ${saves('linear-')}
      SetOrder 2; Save "complete.msh";
      Delete Meshes; Mesh 3; Mesh.SecondOrderIncomplete = 1; SetOrder 2; ${saves('curved-')}
      PartitionMesh 2; Save "partitioned.msh";\n`,
    );
  });

  it.each(Object.keys(FORMATS))('reads first order from %s', (name) => {
    const file = read(`linear-${name}`);
    expectSound(file.mesh);
    expect(file.warnings).toEqual([]);
    expect(file.mesh.blocks.map((block) => block.shape.name)).toEqual([shape]);
    expect(volumeOf(file.mesh)).toBeCloseTo(6 * Math.sin(Math.PI / 8), 8);
    const radii = faceCentres(file, groupOf(file, 'bore')).map(([x, y]) => Math.hypot(x, y));
    expect(radii).toHaveLength(shape === 'tetrahedron' ? 8 : 4);
    expect(Math.max(...radii)).toBeLessThan(1);
  });

  const curved = [
    ...Object.keys(FORMATS).map((name) => `curved-${name}`),
    'complete.msh',
    'partitioned.msh',
  ];
  it.each(curved)('refines along the curves of %s', (name) => {
    const file = read(name);
    const { patches } = groupOf(file, 'bore');
    const once = refineUniformly(file.mesh).mesh;
    const twice = refineUniformly(once).mesh;
    const [first, second] = [once, twice].map((mesh) => {
      const faces = cellsOf(mesh).flatMap((cell) =>
        cell.faces.filter((face) => patches.includes(face.patch)),
      );
      const points = faces.flatMap((face) => face.vertices.map((vertex) => pointOf(mesh, vertex)));
      return Math.max(...points.map(([x, y]) => Math.abs(Math.hypot(x, y) - 1)));
    });
    // The first new vertices are the file's middle nodes. A parabola strays by t^4 / 512 from an arc t.
    expect(first).toBeLessThan(1e-8);
    expect(second).toBeLessThan((1.1 * (Math.PI / 8) ** 4) / 512);
    expect(volumeOf(twice)).toBeCloseTo(24 * Math.sin(Math.PI / 32), 3);
  });

  it.each(['b.msh', 'd.msh'])('survives damage to the binary %s', (name) => {
    const bytes = readFileSync(join(folder, `curved-${name}`));
    const random = seededRandom(3);
    for (let trial = 0; trial < 40; trial++) {
      const place = 40 + Math.floor(random() * (bytes.length - 60));
      expect(() => parse(bytes.subarray(0, place))).toThrow(FileFault);
      const damaged = Buffer.from(bytes);
      damaged[place] = 256 * random();
      try {
        refineUniformly(parse(damaged).mesh);
      } catch (error) {
        if (!(error instanceof FileFault)) throw error;
      }
    }
  });
});
