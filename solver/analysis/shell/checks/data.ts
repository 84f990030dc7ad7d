// The data of a shell must be in range, and the shell must suit its theory and its element.
import { SHELL, SURFACE_SETTINGS } from '../../../physics/shell/declaration';
import { constantValue, norm, operation, product, quotient } from '../../../problem/algebra';
import type { Expression } from '../../../problem/expression';
import type { Finding } from '../../../problem/findings';
import type { Block } from '../../../problem/problem';
import type { Setting } from '../../../problem/settings';
import { formatNumber, formatQuantity } from '../../../problem/wording';
import { AXES } from '../../../shells/surface/chart';
import { ADINI } from '../../../shells/assembly/elements';
import { peakOf } from '../../../shells/reading/extrema';
import { WIDTHS } from '../../../shells/assembly/programs';
import { ruleOn, sample, zonesOfSides, type Zone } from '../../../shells/assembly/sampling';
import type { ShellSpace } from '../../../shells/assembly/space';
import { requirementsOf } from '../../checks/data';
import { curvatureOf } from './surface';

/** The theory's own error is about the thickness over the radius, and grows fast beyond this. */
const THIN = 0.1;
/** Adini's element errs by several per cent once θ³ R / t passes this, for cells that turn by θ. */
const LOCKING = 1;

export function faultsInShellData(space: ShellSpace): Finding[] {
  const { problem, layout } = space.model;
  const { allCells } = space.grid;
  const { thickness } = problem.shell;
  const inMaterials = problem.materials.flatMap((material, index) => {
    const cells = allCells.filter((cell) => space.materialOf(cell) === index);
    return faultsIn(space, material, SHELL.material, [{ cells }]);
  });
  const inLoads = problem.conditions.flatMap((condition) => {
    if (condition.kind === 'at') return [];
    const { regions, patches } = layout.selected[condition.selection];
    const cells = space.cellsIn(regions);
    const sides = space.sidesWhere((patch) => patches.includes(patch));
    const faults = faultsIn(space, condition, SHELL[condition.kind], [
      { cells },
      ...zonesOfSides(sides),
    ]);
    return [...faults, ...missingDensities(space, condition, cells)];
  });
  const section = { settings: { thickness }, source: thickness.source };
  return [
    ...faultsIn(space, section, SURFACE_SETTINGS, [{ cells: allCells }]),
    ...inMaterials,
    ...inLoads,
  ];
}

function faultsIn(space: ShellSpace, block: Block, table: Setting[], zones: Zone[]): Finding[] {
  const findings = new Map<number, Finding>();
  for (const { holds, code, message, source } of requirementsOf(block, table, { dimension: 3 })) {
    if (findings.has(source) || constantValue(holds) === 1) continue;
    for (const zone of zones) {
      const { points } = ruleOn(zone);
      const at = sample({ space }, [holds], zone, points).indexOf(0);
      if (at < 0) continue;
      const site = {
        cell: zone.cells[Math.floor(at / points.length)],
        local: points[at % points.length],
      };
      const where = ` This fails at ${space.model.surface.placeOf(space.grid.pointAt(site))}.`;
      findings.set(source, { severity: 'error', code, message: message + where, source });
    }
  }
  return [...findings.values()];
}

function missingDensities(
  space: ShellSpace,
  { settings: { gravity } }: Block,
  cells: number[],
): Finding[] {
  const used = new Set(cells.map((cell) => space.materialOf(cell)));
  const bare = space.model.problem.materials.find(
    ({ settings }, at) => used.has(at) && !settings.density,
  );
  if (!gravity || !bare) return [];
  const message = `gravity needs a density, and the material ${bare.name} has none. Add one there.`;
  return [{ severity: 'error', code: 'missing-setting', message, source: gravity.source }];
}

export function thickShells(space: ShellSpace): Finding[] {
  const { surface, thickness, problem } = space.model;
  const largest = (expression: Expression): ReturnType<typeof peakOf> =>
    peakOf({ space }, expression, [{ cells: space.grid.allCells }], 0.1);
  const warning = (cause: string): Finding[] => {
    const message =
      `${cause} The theory of thin shells leaves out the shear across the thickness, and the ` +
      'error estimate does not see that. Model the body as a solid.';
    return [
      { severity: 'warning', code: 'thick-shell', message, source: problem.shell.thickness.source },
    ];
  };

  const curved = largest(product(thickness, curvatureOf(surface)));
  if (curved.value > 1.001 * THIN) {
    const place = surface.placeOf(space.grid.pointAt(curved));
    return warning(
      `Near ${place} the thickness is ${formatNumber(curved.value, 2)} of the radius of curvature.`,
    );
  }
  const [short, long] = AXES.map((axis) => surface.lengthAlong(axis)).sort((a, b) => a - b);
  const { value } = largest(thickness);
  if (value <= 1.001 * Math.min(THIN * long, short)) return [];
  const [t, width, length] = [value, short, long].map((each) =>
    formatQuantity(each, problem.lengthUnit, 3),
  );
  return warning(`A thickness of ${t} is not small against the shell's ${length} by ${width}.`);
}

export function lockingAdini(space: ShellSpace): Finding[] {
  if (space.element !== ADINI) return [];
  const { surface, thickness, problem } = space.model;
  const { curvature, duals } = surface.chart;
  const turns = AXES.map((axis) => {
    const [first, second] = AXES.map((other) =>
      duals[other].map((x) => product(curvature[axis][other], x)),
    );
    return product(WIDTHS[axis], norm(first.map((x, at) => operation('add', x, second[at]))));
  });
  const turn = operation('max', ...turns);
  const ratio = quotient(product(turn, turn, turn), product(thickness, curvatureOf(surface)));
  const ratios = sample({ space }, [ratio], { cells: space.grid.allCells }, [[0.5, 0.5]]);
  // A flat cell gives 0 / 0.
  const worst = ratios.reduce((most, value) => (value > most ? value : most), 0);
  if (worst <= LOCKING) return [];
  const message =
    "On this grid Adini's element locks where the shell bends, and comes out too stiff. Use " +
    `element = bfs, or ${Math.ceil(Math.cbrt(worst / LOCKING))} times as many cells along each parameter.`;
  const source = problem.mesh?.settings.element?.source ?? problem.physics.source;
  const remedy = { kind: 'set', block: 'mesh', setting: 'element', value: 'bfs' } as const;
  return [{ severity: 'warning', code: 'locking', message, source, remedies: [remedy] }];
}
