// -div(k grad u) + b · grad u + c u = f
import { isZero, negative, product, sum, variable } from '../../problem/algebra';
import { tensorOf, times } from '../../problem/matrices';
import type { PhysicsDeclaration } from '../../problem/settings';
import { depthOf } from '../depth';
import { gradientOf, scalarOf, valueForm, type Physics } from '../physics';
import { FLUX } from './declaration';

export function diffusion(declaration: PhysicsDeclaration): Physics {
  const [unknown] = declaration.unknowns(2);
  return {
    declaration,

    region(dimension, { settings }, loads) {
      const conductivity = tensorOf(settings.conductivity?.components ?? [], dimension);
      const conducted = times(conductivity, gradientOf(unknown, dimension));
      const absorption = scalarOf(settings.absorption);
      const absorbed = product(absorption, variable(unknown));
      const velocity = settings.velocity?.components ?? [];
      const source = sum(...loads.map((load) => scalarOf(load.source)));
      return {
        depth: depthOf(declaration, settings),
        stiffness: { value: [absorbed], gradient: [conducted] },
        load: valueForm([source], dimension),
        fields: new Map(conducted.map((component, axis) => [FLUX[axis], negative(component)])),
        requirements: [],
        convection: velocity.every(isZero) ? undefined : { velocity, conductivity, absorption },
      };
    },

    condition(_dimension, kind, settings) {
      const { transfer, ambient, flux, source } = settings;
      return {
        prescribed: [settings[unknown]?.components[0]],
        slides: false,
        load: (kind === 'at' ? source : flux)?.components,
        spring: transfer && { stiffness: [transfer.components], rest: [scalarOf(ambient)] },
      };
    },

    nullSpace: () => [[1]],

    describeFreedom: () => [
      {
        description: `take any constant level of ${unknown}`,
        mend: unknown === 'T' ? 'T = 20 degC' : `${unknown} = 0`,
      },
    ],
  };
}
