import type { UnitPattern } from '../../../solver/problem/settings';
import {
  BASES,
  DIMENSIONLESS,
  dimensionOf,
  isDimensionless,
  isNegligible,
  LENGTH,
  raised,
  times,
  type Dimension,
} from './dimension';
import { factorsOf } from './notation';
import { measureOf } from './table';

const FREE_BASES = [BASES.indexOf('u'), BASES.indexOf('k')];

/**
 * The dimensions of one problem. In a file without units all are `DIMENSIONLESS`, so that every
 * check holds. Units that the physics leaves free are settled by their first use.
 */
export class UnitSystem {
  /** Whether the body has a known extent in all three directions. */
  hasDepth = false;
  /** Totals are then per unit of cross-section. */
  isLine = false;
  /** Each is a product that equals 1, with the exponent 1 at the base that it settles. */
  private readonly relations: { base: number; unity: Dimension }[] = [];

  constructor(readonly isChecked: boolean) {}

  get length(): Dimension {
    return this.isChecked ? LENGTH : DIMENSIONLESS;
  }

  ofPattern(pattern: UnitPattern): Dimension {
    if (!this.isChecked || pattern === '1') return DIMENSIONLESS;
    if (!pattern.includes('[')) return this.ofFactor(pattern);
    const factors = factorsOf(pattern.replace(/\[(\w+)\]/g, '_$1'));
    if (!factors) throw new Error(`${pattern} is not a unit.`);
    return factors.reduce(
      (total, { name, exponent }) => times(total, this.ofFactor(name), exponent),
      DIMENSIONLESS,
    );
  }

  /** With what is known of the free units put in. */
  resolved(dimension: Dimension): Dimension {
    return this.relations.reduce(
      (result, { base, unity }) => times(result, unity, -result[base]),
      dimension,
    );
  }

  isSettled(dimension: Dimension): boolean {
    const resolved = this.resolved(dimension);
    return FREE_BASES.every((base) => isNegligible(resolved[base]));
  }

  /** Whether two dimensions agree. If a free unit can make them, it is settled so. */
  unify(a: Dimension, b: Dimension): boolean {
    if (a === b) return true;
    const ratio = this.resolved(times(a, b, -1));
    const base = FREE_BASES.find((free) => !isNegligible(ratio[free]));
    if (base === undefined) return isDimensionless(ratio);
    this.relations.push({ base, unity: raised(ratio, 1 / ratio[base]) });
    return true;
  }

  /** Takes the units that nothing has settled for plain numbers. */
  settle(): void {
    this.unify(dimensionOf({ k: 1 }), DIMENSIONLESS);
    this.unify(dimensionOf({ u: 1 }), DIMENSIONLESS);
  }

  private ofFactor(name: string): Dimension {
    if (name === '_depth' && this.isLine) return raised(LENGTH, -1);
    if (name === '_depth') return this.hasDepth ? LENGTH : DIMENSIONLESS;
    if (name === '_u' || name === '_k') return dimensionOf({ [name.slice(1)]: 1 });
    const measure = measureOf(name);
    if (!measure) throw new Error(`${name} is not a unit.`);
    return measure.dimension;
  }
}
