// Coefficients and loads that vary in space must be finite and in range wherever they are used.
import type { CellGroup, Zone } from '../../discretisation/integration/cell-groups';
import type { Integrator } from '../../discretisation/integration/integrator';
import { placeIn, type Model } from '../../discretisation/model';
import { quadratureRule } from '../../elements/quadrature';
import { withArena } from '../../kernels/arena';
import type { Requirement } from '../../physics/physics';
import {
  constant,
  constantValue,
  difference,
  operation,
  product,
  sum,
  variable,
} from '../../problem/algebra';
import { evaluator } from '../../problem/evaluate';
import { COORDINATES, type Expression } from '../../problem/expression';
import type { Finding } from '../../problem/findings';
import { leadingMinors, tensorOf } from '../../problem/matrices';
import type { Block } from '../../problem/problem';
import type { Range, Setting, SettingValue } from '../../problem/settings';

interface DataRequirement extends Requirement {
  code: string;
}

export function faultsInData(model: Model, integrator: Integrator): Finding[] {
  const tables = model.physics.declaration;
  const inZones = [
    ...model.regions.map(({ regions, material, loads, law }) => ({
      zone: { regions },
      requirements: [
        ...requirementsOf(material, tables.material, model),
        ...loads.flatMap((load) => requirementsOf(load, tables.in, model)),
        ...law.requirements.map((requirement) => ({ ...requirement, code: 'out-of-range' })),
      ],
    })),
    ...model.faces.map(({ patches, condition }) => ({
      zone: { patches },
      requirements: requirementsOf(condition, tables.on, model),
    })),
  ];

  const findings = new Map<number, Finding>();
  for (const { zone, requirements } of inZones) {
    // One pass serves all requirements if they hold, as they mostly do.
    const all = requirements.reduce(
      (both, { holds }) => operation('and', both, holds),
      constant(1),
    );
    if (constantValue(all) === undefined && !pointOfViolation(integrator, zone, all)) continue;
    for (const { holds, code, message, source } of requirements) {
      if (findings.has(source) || constantValue(holds) === 1) continue;
      const point = constantValue(holds) === 0 ? [] : pointOfViolation(integrator, zone, holds);
      if (!point) continue;
      const where = point.length > 0 ? ` This fails at ${placeIn(model, point)}.` : '';
      findings.set(source, { severity: 'error', code, message: message + where, source });
    }
  }
  return [...findings.values(), ...faultsInPointLoads(model)];
}

function faultsInPointLoads(model: Model): Finding[] {
  return model.pointLoads
    .filter(({ load, point }) => load.some((part) => !Number.isFinite(evaluator(part)(point))))
    .map(({ point, source }) => ({
      severity: 'error',
      code: 'not-finite',
      message: `The load is not a finite number at ${placeIn(model, point)}.`,
      source,
    }));
}

export function requirementsOf(
  { settings }: Block,
  table: Setting[],
  model: Pick<Model, 'dimension'>,
): DataRequirement[] {
  return table.flatMap(({ name, type, prescribes }) => {
    const value = settings[name];
    if (!value || prescribes || !('varies' in type) || !type.varies || type.argument) return [];
    const { source, components } = value;
    const size = sum(...components.map((component) => operation('abs', component)));
    const holds = operation('less', size, Infinity);
    const finite = {
      code: 'not-finite',
      holds,
      message: `${name} must be a finite number.`,
      source,
    };
    const inRange =
      type.kind === 'tensor' && components.length > 1
        ? tensorRequirements(name, value, model.dimension, size)
        : rangeRequirements(name, value, type.range ?? {});
    return [finite, ...inRange.map((requirement) => ({ ...requirement, code: 'out-of-range' }))];
  });
}

function rangeRequirements(name: string, value: SettingValue, range: Range): Requirement[] {
  const [x] = value.components;
  const { above, atLeast, below, atMost } = range;
  const bounds: [number | undefined, string, (bound: number) => Expression][] = [
    [above, 'above', (bound) => operation('less', bound, x)],
    [atLeast, 'at least', (bound) => operation('lessOrEqual', bound, x)],
    [below, 'below', (bound) => operation('less', x, bound)],
    [atMost, 'at most', (bound) => operation('lessOrEqual', x, bound)],
  ];
  return bounds.flatMap(([bound, words, test]) => {
    if (bound === undefined) return [];
    const message = `${name} must be ${words} ${bound} everywhere.`;
    return { holds: test(bound), message, source: value.source };
  });
}

function tensorRequirements(
  name: string,
  { components, source }: SettingValue,
  dimension: number,
  size: Expression,
): Requirement[] {
  const tensor = tensorOf(components, dimension);
  const skew = tensor.flatMap((row, i) =>
    row.map((entry, j) => operation('abs', difference(entry, tensor[j][i]))),
  );
  return [
    {
      holds: operation('lessOrEqual', sum(...skew), product(1e-10, size)),
      message: `${name} must be a symmetric tensor.`,
      source,
    },
    ...leadingMinors(tensor).map((minor) => ({
      holds: operation('less', 0, minor),
      message: `${name} must be positive definite, that is positive along every direction.`,
      source,
    })),
  ];
}

/** Looks at points inside the cells, since data may vanish or blow up on their boundary. */
function pointOfViolation(
  integrator: Integrator,
  zone: Zone,
  holds: Expression,
): number[] | undefined {
  const pointsIn = ({ element, face }: CellGroup): number[][] =>
    quadratureRule(element.shape, 2 * element.order + 2, face).points;
  const fails = operation('not', holds);
  let point: number[] | undefined;
  integrator.maximisePerCell(zone, fails, 0, pointsIn, (group, failsInCell) => {
    const position = failsInCell.indexOf(1);
    if (point || position < 0) return;
    const wanted = [fails, ...COORDINATES.slice(0, group.element.shape.dimension).map(variable)];
    const samples = withArena((arena) => {
      const cells = arena.copyOfIntegers([group.cells[position]]);
      return integrator.sample({ ...group, cells }, wanted, 0, pointsIn(group));
    });
    const first = samples.findIndex((value, at) => at % wanted.length === 0 && value === 1);
    point = [...samples.subarray(first + 1, first + wanted.length)];
  });
  return point;
}
