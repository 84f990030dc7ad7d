// Files that Gmsh itself writes, in every format, shape and order.
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readMeshFile } from '../../solver/formats/mesh-file';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { cellsOf, expectSound, pointOf, volumeOf } from '../mesh/checks';
import { FORMATS, SHAPES, writeRingFiles } from './ring-files';
import { faceCentres, groupOf } from './samples';
import { lacksGmsh, scratchFolder } from './tools';

describe.skipIf(lacksGmsh).each(SHAPES)('%s', (shape) => {
  const folder = scratchFolder();
  const read = (name) => readMeshFile(join(folder, name), 1);
  beforeAll(() => writeRingFiles(folder, shape));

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
});
