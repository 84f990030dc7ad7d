// What a physics tells the discretisation. All of it is expressions of the coordinates, the
// normal, the unknowns and their gradients, so no physics has a loop over cells.
import { constant, variable } from '../problem/algebra';
import { gradientName, type Expression } from '../problem/expression';
import type { SourceId } from '../problem/findings';
import type { Material } from '../problem/problem';
import type { PhysicsDeclaration, Settings, SettingValue } from '../problem/settings';

/** The integrand value · v + gradient : grad v, for a test function v. */
export interface Form {
  value: Expression[];
  gradient: Expression[][];
}

export function termsOf({ value, gradient }: Form): Expression[] {
  return [...value, ...gradient.flat()];
}

/** The terms a(u, v) and l(v) of the weak form. Unless a law says otherwise, a is bilinear and symmetric. */
export interface Terms {
  stiffness: Form;
  load: Form;
}

export interface RegionLaw extends Terms {
  /** The extent across the plane, which weights the terms here and on the region's faces. */
  depth: Expression;
  /** The scalar fields that derive from the unknowns. */
  fields: Map<string, Expression>;
  requirements: Requirement[];
  /** λ / μ: how much stiffer against a change of volume than of shape. Absent where it varies. */
  incompressibility?: number;
  /** Present if the stress has a pressure in it that is an unknown of its own. */
  pressure?: PressureLaw;
  /** Adds b · grad u to the terms of a scalar unknown, which makes them nonsymmetric. */
  convection?: Convection;
  /** The gradient term of a scalar unknown is a monotone function of its gradient. */
  isNonlinear?: boolean;
  /** What should hold of the solution, for the law to be what the user gave. */
  validity?: Requirement;
}

/** The velocity, and the coefficients that tell how much stabilisation it needs. */
export interface Convection {
  velocity: Expression[];
  conductivity: Expression[][];
  absorption: Expression;
}

/** div u + compliance · p = swelling, where the pressure p is `scale` times the unknown. */
export interface PressureLaw {
  unknown: string;
  scale: Expression;
  /** What multiplies the strain in the stress: 2 μ. */
  modulus: Expression;
  /** 1 / λ */
  compliance: Expression;
  divergence: Expression;
  swelling: Expression;
}

/** What the element asks of a region's law. */
export interface Formulation {
  /** The name of the region's pressure unknown, if it is to have one. */
  pressure?: string;
  /** That unknown is the pressure over the shear modulus. */
  isScaled?: boolean;
  /** The viscous term is μ grad u : grad v, for elements that lack Korn's inequality. */
  isLaplacian?: boolean;
}

/** What must hold of the data everywhere, beyond the ranges of single settings. */
export interface Requirement {
  holds: Expression;
  message: string;
  source: SourceId;
}

/** What one block of conditions does. Lists have an entry for each unknown. */
export interface ConditionLaw {
  prescribed: (Expression | undefined)[];
  /** Holds the component along the normal at 0. */
  slides: boolean;
  /** For each unit of area, or at a point. */
  load?: Expression[];
  /** To be spread evenly over the faces. */
  totalLoad?: Expression[];
  /** A load of stiffness times (rest - u). */
  spring?: { stiffness: Expression[][]; rest: Expression[] };
}

/** A motion that costs no energy. */
export interface FreeMotion {
  /** Completes "The body is free to ...". */
  description: string;
  /** Settings that would hold it, such as `uy = 0`. */
  mend: string;
}

export interface Physics {
  declaration: PhysicsDeclaration;
  region(
    dimension: number,
    material: Material,
    loads: Settings[],
    formulation?: Formulation,
  ): RegionLaw;
  /** Where a material needs a pressure among the unknowns. Absent if none can have one. */
  wantsPressure?: (material: Material) => Expression;
  condition(dimension: number, kind: 'on' | 'in' | 'at', settings: Settings): ConditionLaw;
  /** The fields that cost no energy, at a point: one row for each. */
  nullSpace(point: ArrayLike<number>): number[][];
  /**
   * Names the motions that `basis` spans, as orthonormal combinations of the null space. `place`
   * words a point given in the coordinates that the null space was evaluated in.
   */
  describeFreedom(basis: number[][], place: (point: number[]) => string): FreeMotion[];
}

export function gradientOf(unknown: string, dimension: number): Expression[] {
  return Array.from({ length: dimension }, (_, axis) => variable(gradientName(unknown, axis)));
}

export function zeros(length: number): Expression[] {
  return Array.from({ length }, () => constant(0));
}

/** A form without a gradient term. */
export function valueForm(value: Expression[], dimension: number): Form {
  return { value, gradient: value.map(() => zeros(dimension)) };
}

export function scalarOf(value: SettingValue | undefined, otherwise = 0): Expression {
  return value?.components[0] ?? constant(otherwise);
}
