import { constant, operation } from '../../problem/algebra';
import type { Finding } from '../../problem/findings';
import type { KernelField } from '../../results/point-values';

/** The field at a sharp corner leaves any table, so a law may be exceeded in this share of its region. */
const TOLERATED = 0.01;

/** Warns of materials whose law is used beyond what it was given for. */
export function exceededLaws({ model, integrator, values }: KernelField): Finding[] {
  return model.regions.flatMap(({ regions, law: { validity } }): Finding[] => {
    if (!validity) return [];
    const { holds, message, source } = validity;
    const [beyond, whole] = [operation('not', holds), constant(1)].map((integrand) =>
      integrator.integrate({ regions }, integrand, values),
    );
    const isExceeded = beyond > TOLERATED * whole;
    return isExceeded ? [{ severity: 'warning', code: 'beyond-table', message, source }] : [];
  });
}
