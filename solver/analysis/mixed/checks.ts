// Whether the element and the solver suit a body that is nearly or wholly incompressible.
import {
  elementOf,
  holdsSomewhere,
  materialsWithPressure,
} from '../../discretisation/mixed/formulation';
import type { Body } from '../../meshing/body';
import { NEARLY_INCOMPRESSIBLE } from '../../physics/elasticity/herrmann';
import { scalarOf } from '../../physics/physics';
import { physicsNamed } from '../../physics/registry';
import { operation } from '../../problem/algebra';
import { errorAt, ProblemError, setTo, type Finding } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { unmet } from '../checks/solver-needs';
import type { Plan } from '../plan';

const AUTO_ELEMENT = setTo('mesh', 'element', 'auto');
/** The Poisson's ratio from which plain elements of order 2 and 3 show locking. */
const LOCKS_HIGHER_ORDERS = 0.485;

export function needsPressure(problem: Problem, body: Body): boolean {
  return materialsWithPressure(problem, body, physicsNamed(problem.physics.name)).length > 0;
}

export function requireSuitableElement(problem: Problem, { order }: Plan): void {
  const { element, order: givenOrder } = problem.mesh?.settings ?? {};
  if (!element) return;
  const { declaration, wantsPressure } = physicsNamed(problem.physics.name);
  const refuse = (message: string): never => {
    throw new ProblemError('unsuitable-element', message, element.source, [AUTO_ELEMENT]);
  };

  if (element.choice === 'lagrange' && declaration.pressure) {
    refuse('Plain Lagrange elements have no pressure, so they cannot keep a fluid incompressible.');
  }
  if (element.choice !== 'taylor_hood') return;
  if (!wantsPressure) {
    refuse(
      `taylor_hood has a pressure, which ${declaration.name} does not need: nothing locks there.`,
    );
  }
  const isComplete = !problem.omitted.includes('material');
  if (
    !declaration.pressure &&
    isComplete &&
    !problem.materials.some(({ settings }) => settings.poisson)
  ) {
    refuse('taylor_hood needs an isotropic material, with young and poisson.');
  }
  if (declaration.pressure && element.options?.pressure) {
    refuse('The option pressure is for solids. That of a fluid jumps where the material changes.');
  }
  if (order === 1 && givenOrder) {
    const message =
      'The pressure of taylor_hood is continuous and one order below, so it needs order 2 or 3. ' +
      'At order 1, element = auto has a stabilised pressure.';
    throw new ProblemError('unsuitable-element', message, givenOrder.source, [
      setTo('mesh', 'order', '2'),
      AUTO_ELEMENT,
    ]);
  }
}

/** Plain elements are too stiff for a nearly incompressible material. */
export function lockingFindings(problem: Problem, { order }: Plan, body: Body): Finding[] {
  const { element } = problem.mesh?.settings ?? {};
  const canLock = physicsNamed(problem.physics.name).wantsPressure !== undefined;
  if (!element || !canLock || elementOf(problem) !== 'lagrange') return [];
  const reaches = (limit: number, comparison: 'less' | 'lessOrEqual'): string | undefined =>
    problem.materials.find(({ settings: { poisson } }, index) => {
      const isUsed = poisson && body.regionMaterials.includes(index);
      return isUsed && holdsSomewhere(operation(comparison, limit, scalarOf(poisson)), body, index);
    })?.name;
  const common = { code: 'locking', source: element.source, remedies: [AUTO_ELEMENT] };
  const mend = 'element = auto adds a pressure, and does not lock.';

  const incompressible = reaches(0.5, 'lessOrEqual');
  if (incompressible) {
    const message = `With poisson = 0.5, ${incompressible} is infinitely stiff for plain elements. ${mend}`;
    return [{ ...common, severity: 'error', message }];
  }
  const limit = order === 1 ? NEARLY_INCOMPRESSIBLE : LOCKS_HIGHER_ORDERS;
  const locking = reaches(limit, 'less');
  const message =
    `The poisson of ${locking} is above ${limit}, where plain elements of order ${order} lock: ` +
    `they come out too stiff, and normal stresses oscillate. ${mend}`;
  return locking ? [{ ...common, severity: 'warning', message }] : [];
}

/** What the adapt and solver blocks ask for, and a system with a pressure cannot have. */
export function refusedWithPressure({ adapt }: Problem, { estimator, solver }: Plan): Finding[] {
  const findings: Finding[] = [];
  if (adapt?.settings.estimator && !estimator.servesPressure) {
    const message = `The ${estimator.name} estimator does not see the error of a pressure, which this problem has.`;
    findings.push(unmet(message, adapt.settings.estimator, setTo('adapt', 'estimator', 'auto')));
  }
  const inner = solver.iteration?.options.inner;
  if (inner && inner.choice !== 'auto' && (solver.preconditioner ?? solver.subdomains)) {
    const message = `inner = ${inner.choice} takes no preconditioner and no subdomains. Remove one or the other.`;
    findings.push(errorAt('conflicting-settings', message, inner.source));
  }
  return findings;
}
