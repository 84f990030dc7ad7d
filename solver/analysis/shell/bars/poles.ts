import { constant, operation } from '../../../problem/algebra';
import type { Query } from '../../../problem/problem';
import { integrate } from '../../../shells/assembly/sampling';
import type { ShellField } from '../../../shells/assembly/space';
import { peakOf } from '../../../shells/reading/extrema';
import { mayHavePole } from '../../bars/expressions';
import { zonesOf } from '../queries';

/** Against the mean size of the integrand. */
const HIGHEST_PEAK = 100;
const FINE_STEP = 1e-9;

/** At a pole of its formula an integral converges too slowly for a halved grid to tell, if at all. */
export function integratesAPole(field: ShellField, query: Query): boolean {
  if (query.kind !== 'integral' && query.kind !== 'mean') return false;
  if (!mayHavePole(query.value)) return false;
  const zones = zonesOf(field.space, query.selection);
  const size = operation('abs', query.value);
  const mean = integrate(field, size, zones) / integrate(field, constant(1), zones);
  return !(peakOf(field, size, zones, FINE_STEP).value <= HIGHEST_PEAK * mean);
}
