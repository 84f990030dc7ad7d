// A concrete wall in soil, after Axelsson and Padiy 1999. Their mesh and loads are not given.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll } from 'vitest';

const XS = [0, 0.6, 1.8, 4.2, 9, 18.6];
const YS = [0, 9, 14, 16, 18, 23, 31];

function meshText(points, triangles) {
  return [
    ...['$MeshFormat', '2.2 0 8', '$EndMeshFormat', '$Nodes', points.length],
    ...points.map(([x, y], at) => `${at + 1} ${x} ${y} 0`),
    ...['$EndNodes', '$Elements', triangles.length],
    ...triangles.map(
      (corners, at) => `${at + 1} 2 2 1 1 ${corners.map((corner) => corner + 1).join(' ')}`,
    ),
    '$EndElements\n',
  ].join('\n');
}

/** Returns the text of the problem, for a Poisson's ratio of the soil, refinements and a solver. */
export function wallProblems() {
  let folder;
  beforeAll(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-'));
    const points = YS.flatMap((y) => XS.map((x) => [x, y]));
    const triangles = points.flatMap(([x, y], at) => {
      if (x === XS.at(-1) || y === YS.at(-1)) return [];
      const above = at + XS.length;
      return [
        [at, at + 1, above + 1],
        [at, above + 1, above],
      ];
    });
    fs.writeFileSync(path.join(folder, 'wall.msh'), meshText(points, triangles));
  });
  afterAll(() => fs.rmSync(folder, { recursive: true }));

  return (poisson, refine, method, tolerance = 1e-6) => `physics plane_strain
    domain file("${path.join(folder, 'wall.msh').replaceAll('\\', '/')}")
    let wall = x < 0.6 and y > 16
    material soil { young = 1e7; poisson = ${poisson}; density = 2e4 }
    material concrete in wall { young = 3.15e10; poisson = 0.2; density = 2.5e4 }
    in domain { gravity = (0, -1) }
    on y == 0 { fixed }
    on x == 0 { ux = 0 }
    on y == 31 and x < 0.6 { traction = (0, -1e6) }
    mesh { element = taylor_hood { pressure = continuous }; refine = ${refine} }
    solver { method = ${method}; tolerance = ${tolerance} }`;
}
