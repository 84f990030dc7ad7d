import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { compileText } from '../../server/runs/compile';
import { TETRAHEDRON } from '../../solver/mesh/cell-shapes';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { requireVolume } from '../../solver/meshing/gmsh/volume';
import { meshBody } from '../../solver/meshing/mesh-body';
import { lacksGmsh, runGmshScript, scratchFolder } from '../formats/tools';
import { cellsOf, mean, minus, pointOf } from '../mesh/checks';
import { gridMesh } from '../mesh/even-grid';
import { bodyOf, facesOf, problemOf, sizeOfPatches, sizeOfRegions, verticesAt } from './bodies';

const folder = scratchFolder();
const BALL = 'sphere((0, 0, 0), 1)';
const OPTIONS = { gmsh: 'gmsh', maxTurn: Math.PI / 6 };

const refined = (body) => (body.finer ??= { ...body, mesh: refineUniformly(body.mesh).mesh });
const pointsOn = (body, { patches }) =>
  facesOf(body, patches).flatMap(({ vertices }) => vertices.map((v) => pointOf(body.mesh, v)));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
/** Straight cells miss a curved measure at second order, which one refinement cancels. */
const extrapolated = (body, measure) => (4 * measure(refined(body)) - measure(body)) / 3;

describe.skipIf(lacksGmsh)('with Gmsh', () => {
  it('follows selectors through a ball, and keeps new vertices exactly on it', () => {
    const body = bodyOf(
      `domain ${BALL}\non z > 0.5 { u = 0 }\nin x^2 + y^2 + z^2 < 0.16 { source = 1 }\nat (0.6, 0, 0) { source = 1 }`,
      OPTIONS,
    );
    expect(body.findings).toEqual([]);
    const [cap, core] = body.taken;
    expect(extrapolated(body, (b) => sizeOfPatches(b, cap.patches)) / Math.PI).toBeCloseTo(1, 2);
    const volume = extrapolated(body, (b) => sizeOfRegions(b, core.regions));
    expect(volume / ((4 / 3) * Math.PI * 0.4 ** 3)).toBeCloseTo(1, 2);
    const points = pointsOn(refined(body), cap);
    expect(largest(points.map((point) => Math.hypot(...point) - 1))).toBeLessThan(1e-9);
    expect(Math.min(...points.map(([, , z]) => z))).toBeCloseTo(0.5, 12);
    expect(verticesAt(body, [0.6, 0, 0])).toHaveLength(1);
  });

  it('keeps the seam of two cylinders on both', () => {
    const body = refined(
      bodyOf(
        'let bore = cylinder((0, -2e-6, 0), (0, 2e-6, 0), 0.5e-6)\nlet bar = cylinder((-2e-6, 0, 0), (2e-6, 0, 0), 1e-6)\n' +
          'domain bar - bore\non bore { u = 0 }\non bar { u = 1 }',
        OPTIONS,
      ),
    );
    const [bore, bar] = body.taken.map((taken) =>
      pointsOn(body, taken).map((p) => p.map((x) => 1e6 * x)),
    );
    expect(largest(bore.map(([x, , z]) => Math.hypot(x, z) - 0.5))).toBeLessThan(1e-6);
    const wall = bar.filter(([x]) => Math.abs(x) < 1.9);
    expect(largest(wall.map(([, y, z]) => Math.hypot(y, z) - 1))).toBeLessThan(1e-6);
  });

  it('meshes a round inclusion in a layered body', () => {
    const body = bodyOf(
      `domain box((-2, -2, -2), (2, 2, 2))\nmaterial a { conductivity = 1 }\nmaterial b in ${BALL} { conductivity = 2 }\nin b { source = 1 }`,
      OPTIONS,
    );
    expect(body.findings).toEqual([]);
    const volume = extrapolated(body, (b) => sizeOfRegions(b, body.taken[0].regions));
    expect(volume / ((4 / 3) * Math.PI)).toBeCloseTo(1, 2);
  });

  it.each(['triangle', 'quadrilateral'])('meshes a plane body with the %s', (shape) => {
    const body = bodyOf(
      'domain polygon([(0, 0), (2, 0), (2, 1), (0, 1)]) - ellipse((1, 0.5), (0.1, 0.3))\n' +
        `mesh { generator = gmsh; shape = ${shape} }\non y == 1 and x < 0.3 { u = 0 }`,
      OPTIONS,
    );
    expect(body.mesh.blocks.map((block) => block.shape.name)).toEqual([shape]);
    expect(sizeOfRegions(body)).toBeCloseTo(2 - 0.03 * Math.PI, 6);
    expect(sizeOfPatches(body, body.taken[0].patches)).toBeCloseTo(0.3, 12);
  });

  it('follows a size that varies, down to detail finer than its grid', () => {
    const { mesh } = bodyOf(
      'domain disc((0, 0), 1)\nmesh { generator = gmsh; size = 1e-4 + 0.3 * norm((x, y)) }',
      OPTIONS,
    );
    const ratios = cellsOf(mesh).map(({ vertices }) => {
      const points = vertices.map((vertex) => pointOf(mesh, vertex));
      return (
        Math.hypot(...minus(points[0], points[1])) / (1e-4 + 0.3 * Math.hypot(...mean(points)))
      );
    });
    expect(largest(ratios)).toBeLessThanOrEqual(2.5);
    expect(ratios.length).toBeLessThan(3000);
  });

  it('meshes periodic sides alike', () => {
    const body = bodyOf(
      'domain box((0, 0, 0), (1, 1, 1)) - sphere((0.4, 0.5, 0.5), 0.3)\non x == 0 { periodic = (1, 0, 0) }\non x == 1 { flux = 0 }',
      OPTIONS,
    );
    const [low, high] = body.taken.map((taken) =>
      pointsOn(body, taken)
        .map(([, y, z]) => `${y.toFixed(7)} ${z.toFixed(7)}`)
        .sort(),
    );
    expect(high).toEqual(low);
  });

  it('refuses what is empty or too large', () => {
    expect(() => bodyOf(`domain ${BALL} - sphere((0, 0, 0), 2)`, OPTIONS)).toThrow(
      /Nothing is left/,
    );
    expect(() => bodyOf(`domain ${BALL}\nmesh { size = 1e-4 }`, OPTIONS)).toThrow(/cells/);
  });

  describe('a STEP file', () => {
    const stepBody = (text) => {
      const { problem } = compileText(`physics diffusion\n${text}`, folder);
      const body = meshBody(problem, { ...OPTIONS, admit: () => undefined });
      return {
        ...body,
        taken: problem.conditions.map(({ selection }) => body.selected[selection]),
      };
    };
    beforeAll(() => {
      runGmshScript(
        folder,
        'SetFactory("OpenCASCADE"); Cone(1) = {0, 0, 0, 0, 0, 30, 20, 10}; Save "cone.step";\n',
      );
      const text = readFileSync(join(folder, 'cone.step'), 'latin1');
      writeFileSync(
        join(folder, "large 'cone'; x.stp"),
        text.replace('.MILLI.,.METRE.', '$,.METRE.'),
      );
    });

    it('is meshed with its curved faces, in the numbers that it is written in', () => {
      const body = stepBody(
        `domain file("large 'cone'; x.stp")\nmaterial a { conductivity = 1 }\non z == 30 { u = 0 }`,
      );
      expect(extrapolated(body, sizeOfRegions) / (7000 * Math.PI)).toBeCloseTo(1, 3);
      const area = extrapolated(body, (b) => sizeOfPatches(b, body.taken[0].patches));
      expect(area / (100 * Math.PI)).toBeCloseTo(1, 2);
    });

    it.each([
      ['inch', 0.0254],
      ['m', 1],
    ])('is read in the unit %s that it contradicts, with a warning', (unit, metres) => {
      const body = stepBody(
        `domain file("cone.step", unit = ${unit})\nmaterial a { conductivity = 1 }`,
      );
      expect(body.bounds.high[2] / metres).toBeCloseTo(30, 8);
      expect(body.findings).toMatchObject([{ code: 'mesh-file-doubtful' }]);
    });

    it('is never a script', () => {
      writeFileSync(join(folder, 'fake.step'), 'Printf("ran") > "ran.txt";');
      expect(() => stepBody('domain file("fake.step")')).toThrow(/does not begin as a STEP file/);
    });
  });
});

it('says how to get Gmsh, and runs none where that is not allowed', () => {
  expect(() => bodyOf(`domain ${BALL}`, { gmsh: join(folder, 'none') })).toThrow(
    /was not found. Install Gmsh/,
  );
  expect(() => bodyOf(`domain ${BALL}`)).toThrow(/untrusted workspace/);
});

it('refuses a mesh, or a model, that lacks part of the volume', () => {
  const problem = problemOf('domain box((0, 0, 0), (1, 1, 1))');
  const slab = (height) => gridMesh([0, 0, 0], [1, 1, height], [1, 1, 1], TETRAHEDRON);
  expect(() => requireVolume(problem, slab(1), { volume: 1 })).not.toThrow();
  expect(() => requireVolume(problem, slab(0.99), { volume: 1 })).toThrow(/mesh has 99 %/);
  expect(() => requireVolume(problem, slab(0.9), { volume: 0.9 })).toThrow(/model has 90 %/);
});
