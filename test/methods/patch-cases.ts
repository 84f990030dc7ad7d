// The media of Kraus and Lymbery, and of Willems (2012), with stand-ins for their pictures.
import { FlexibleCg } from '../../solver/krylov/flexible-cg';
import { projectOnFree } from '../../solver/linalg/held-nodes';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { combine, norm } from '../../solver/linalg/vectors';
import { spectralLevels } from '../../solver/preconditioners/patches/spectral/levels';
import { spectralCycle } from '../../solver/preconditioners/patches/spectral/spectral-amli';
import { noise } from '../../solver/problem/operators';
import { arena } from '../linalg/arena';
import { applied } from '../linalg/dense';
import { range } from '../linalg/gallery';
import { solved, systemOf } from './multilevel';

export function square(cells, conductivity, lets = '') {
  return systemOf(`physics diffusion
    domain rectangle((0, 0), (1, 1))
    mesh { shape = quadrilateral; order = 1; cells = ${cells} }
    ${lets}
    material m { conductivity = ${conductivity} }
    on boundary { u = 0 }`);
}

/** Distribution 0 has no inclusions, 1 has random ones and 2 has the largest value in all. */
export function jumping(cells, q, distribution) {
  const background = `random(1, ${cells})`;
  const inside = [background, 'random(2, 4)', '1'][distribution];
  const lets = `let near(s) = abs(mod((floor(${cells} * s) + 0.5) / ${cells}, 1/4) - 9/64) < 5/64`;
  return square(
    cells,
    `10^(${q} * (if near(x) and near(y) then ${inside} else ${background}))`,
    lets,
  );
}

export function fromRandom(system, preconditioner, method = 'flexible_cg { directions = 20 }') {
  const settings = `method = ${method}; preconditioner = ${preconditioner}; start = random`;
  return solved(system, `${settings}; tolerance = 1e-6`).iterations;
}

export function channels(cells, contrast) {
  const lets = `let i = floor(${cells} * x)
    let j = floor(${cells} * y)
    let channel = mod(j, 16) == 5 and 3 <= mod(i, 32) <= 28
    let island = 1 <= mod(i, 8) <= 2 and 1 <= mod(j, 8) <= 2
    let straddler = 10 <= mod(i, 16) <= 13 and 11 <= mod(j, 16) <= 12
    let k = if channel or island or straddler then ${contrast} else 1`;
  return square(cells, '((k, 0), (0, 1))', lets);
}

/** Three scales of 64 × 64 cells, rescaled to fill [0, 1]. */
function exponent(seed) {
  const scales = [64, 16, 4];
  const sums = range(64 * 64).map((cell) =>
    scales.reduce((sum, count, at) => {
      const [i, j] = [cell % 64, cell >> 6].map((index) => Math.floor((index * count) / 64));
      return sum + noise(seed + at, j * count + i);
    }, 0),
  );
  const [low, high] = [Math.min(...sums), Math.max(...sums)];
  const sum = scales.map((count, at) => `random(${seed + at}, ${count})`).join(' + ');
  return `((${sum} - ${low}) / ${high - low})`;
}

export function randomMedium(contrast, degrees) {
  const lets = `let a = ${contrast}^${exponent(1)}
    let b = ${contrast}^${exponent(4)}
    let c = cos(${degrees} deg)
    let s = sin(${degrees} deg)`;
  return square(64, '((a*c^2 + b*s^2, (a - b)*c*s), ((a - b)*c*s, a*s^2 + b*c^2))', lets);
}

export const FAMILIES = {
  lin: { isMultiscale: false },
  ms: { isMultiscale: true },
  sLin: { isMultiscale: false, threshold: 0.5 },
  sMs: { isMultiscale: true, threshold: 0.5 },
};

export function levelsOf(system, family = FAMILIES.sMs) {
  return spectralLevels(system, system.elements, { mostLevels: Infinity, ...family }, arena);
}

export function dimensionsOf({ below }) {
  return below ? [below.coarse.space.owners.length, ...dimensionsOf(below.coarse)] : [];
}

/** With his load -a(g, v), until the Euclidean norm of B r has fallen by 1e-6. */
export function willemsIterations(system, levels) {
  const points = system.nodeCoordinates();
  const wave = (s, t) => (1 - t) * Math.cos(Math.PI * s) + t * Math.cos(2 * Math.PI * s);
  const g = arena.reals(system.matrix.nodes);
  g.forEach((_, node) => {
    const [x, y] = [points[2 * node], points[2 * node + 1]];
    g[node] = wave(x, y) + wave(y, x);
  });
  const load = applied(arena, matrixOperator(system.discretisation.assembleMatrix()), g);
  combine(0, g, -1, load);
  projectOnFree(system.held, load);

  const cycle = spectralCycle(levels, {}, arena);
  const sizes = [];
  const measured = {
    size: cycle.size,
    apply(residual, result) {
      cycle.apply(residual, result);
      sizes.push(norm(result));
    },
  };
  const cg = new FlexibleCg(matrixOperator(system.matrix), measured, arena);
  cg.start(load, arena.reals(load.length));
  do cg.step();
  while (sizes.at(-1) > 1e-6 * sizes[0] && sizes.length < 400);
  return sizes.length - 1;
}

/** With units, a curved inclusion and an unstructured mesh. The solver is on line 9. */
export const wall = (solver, mesh = 'order = 1; size = 40 mm; refine = 2') => `physics heat
  let core = disc((30 mm, 30 mm), 15 mm)
  domain rectangle((0, 0), (100 mm, 60 mm))
  material foam { conductivity = 0.03 W/(m*K) }
  material copper in core { conductivity = 400 W/(m*K) }
  on x == 0 { T = 300 K }
  on x == 100 mm { flux = 20 W/m^2 }
  mesh { ${mesh} }
  solver { ${solver} }
  report hottest = T at (100 mm, 0)`;
