// curl(ν B - M) = J with B = curl A, for an A and a J along z.
import {
  constant,
  difference,
  dot,
  negative,
  operation,
  product,
  quotient,
  substituteVariables,
  sum,
  variable,
} from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import { variablesOf, type Expression } from '../../problem/expression';
import { numbersOf, type Settings, type SettingValue } from '../../problem/settings';
import { formatNumber } from '../../problem/wording';
import { gradientOf, scalarOf, zeros, type Physics, type Requirement } from '../physics';
import { fieldStrength, pointsOf, VACUUM_RELUCTIVITY } from './curve';
import { FIELD_STRENGTH, FLUX_DENSITY, MAGNETOSTATICS } from './declaration';

/** The variable that stands for |B| in a material's law. */
const SIZE = 'B';
/** Added to |B| in quadrature, so that the law has a derivative where there is no field. */
const LEAST_FLUX = 1e-30;
/** A formula is tried at these flux densities, in tesla. */
const TRIALS = [1e-6, ...Array.from({ length: 40 }, (_, step) => (step + 1) / 20)];
/** A table has reached saturation if it ends with a relative permeability dB/dH below this. */
const SATURATED = 5;

export const magnetostatics: Physics = {
  declaration: MAGNETOSTATICS,

  region(dimension, { settings }, loads) {
    const gradient = gradientOf('A', dimension);
    const flux = [gradient[1], negative(gradient[0])];
    const size = operation('sqrt', sum(dot(gradient, gradient), LEAST_FLUX ** 2));
    const law = reluctivityOf(settings);
    const [reluctivity] = substituteVariables([law], new Map([[SIZE, size]]));
    const magnetization =
      settings.remanence?.components.map((component) => product(reluctivity, component)) ??
      settings.magnetization?.components ??
      zeros(dimension);
    const strength = flux.map((b, axis) =>
      difference(product(reluctivity, b), magnetization[axis]),
    );
    const names = [...FLUX_DENSITY, ...FIELD_STRENGTH];
    return {
      depth: constant(1),
      stiffness: { value: zeros(1), gradient: [gradient.map((g) => product(reluctivity, g))] },
      load: {
        value: [sum(...loads.map((load) => scalarOf(load.current)))],
        gradient: [[negative(magnetization[1]), magnetization[0]]],
      },
      fields: new Map([...flux, ...strength].map((value, index) => [names[index], value])),
      requirements: settings.reluctivity ? [keepsRising(settings.reluctivity)] : [],
      isNonlinear: variablesOf([law]).has(SIZE),
      validity: settings.bh && staysInTable(settings.bh, size),
    };
  },

  condition: (_dimension, kind, { A, current }) => ({
    prescribed: [A?.components[0]],
    slides: false,
    load: kind === 'at' ? current?.components : undefined,
  }),

  nullSpace: () => [[1]],
  describeFreedom: () => [{ description: 'take any constant level of A', mend: 'A = 0' }],
};

function reluctivityOf({ permeability, reluctivity, bh }: Settings): Expression {
  if (bh) return quotient(fieldStrength(numbersOf(bh), variable(SIZE)), variable(SIZE));
  return reluctivity?.components[0] ?? quotient(VACUUM_RELUCTIVITY, scalarOf(permeability));
}

/** Only then is there just one solution. */
function keepsRising({ components: [law], source }: SettingValue): Requirement {
  const slope = derivative(product(law, variable(SIZE)), SIZE);
  const trials = variablesOf([law]).has(SIZE) ? TRIALS : [1];
  const tests = trials
    .flatMap((size) => substituteVariables([law, slope], new Map([[SIZE, constant(size)]])))
    .map((value) => operation('less', 0, value));
  return {
    holds: tests.reduce((all, test) => operation('and', all, test)),
    message: 'reluctivity must be above 0, and H = reluctivity * B must rise with B up to 2 T.',
    source,
  };
}

function staysInTable(table: SettingValue, size: Expression): Requirement | undefined {
  const { flux, field } = pointsOf(numbersOf(table));
  const last = flux.length - 1;
  const chord = (field[last] - field[last - 1]) / (flux[last] - flux[last - 1]);
  if (SATURATED * chord >= VACUUM_RELUCTIVITY) return undefined;
  const message =
    `The table ends at ${formatNumber(flux[last])} T, short of saturation, and the field goes ` +
    'beyond it. There B is taken to rise only as in a vacuum: add points to the table.';
  return { holds: operation('lessOrEqual', size, flux[last]), message, source: table.source };
}
