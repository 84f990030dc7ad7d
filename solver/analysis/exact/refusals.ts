// What the exact scheme cannot do, and the settings that it has no use for.
import type { Discretisation } from '../../discretisation/discretisation';
import { placeIn } from '../../discretisation/model';
import { GAUSS } from '../../elements/exact-cell';
import { evaluator } from '../../problem/evaluate';
import { ProblemError, setTo, type Finding } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import type { SettingValue } from '../../problem/settings';
import { COEFFICIENTS, endsOfCell } from './exact-line';

const USE_LAGRANGE = setTo('mesh', 'element', 'lagrange');

export function isExact({ mesh }: Problem): boolean {
  return mesh?.settings.element?.choice === 'exact';
}

export function requireExactSettings({ dimension, mesh, adapt, solver, compare }: Problem): void {
  if (dimension !== 1) {
    const message = 'The exact element is for a body that is an interval. Use element = lagrange.';
    const source = mesh?.settings.element?.source ?? 0;
    throw new ProblemError('unmet-need', message, source, [USE_LAGRANGE]);
  }
  const given = { order: mesh?.settings.order, ...adapt?.settings, ...solver?.settings };
  const isHonoured = (name: string, { choice }: SettingValue): boolean =>
    ['accuracy', 'max_unknowns'].includes(name) || choice === 'auto' || choice === 'direct';
  const idle = Object.entries(given).find(([name, value]) => value && !isHonoured(name, value));
  const source = idle?.[1]?.source ?? compare?.source;
  if (source === undefined) return;
  const message =
    'The exact element has no order, needs no refinement and is solved by elimination, so ' +
    `${idle?.[0] ?? 'compare'} would have no effect. Remove it, or use element = lagrange.`;
  throw new ProblemError('conflicting-settings', message, source, [USE_LAGRANGE]);
}

export function faultsForExact(discretisation: Discretisation): Finding[] {
  const { model } = discretisation;
  const refusal = (cause: string, source: number): Finding => ({
    severity: 'error',
    code: 'unmet-need',
    message: `The exact element ${cause}. Use element = lagrange.`,
    source,
    remedies: [USE_LAGRANGE],
  });
  const varying = model.regions.flatMap(({ material, regions }) =>
    COEFFICIENTS.flatMap((name) => {
      const value = material.settings[name];
      const x = value && placeOfVariation(discretisation, regions, value);
      if (!value || x === undefined) return [];
      const cause = `needs coefficients that are constant in each cell, but ${name} varies at ${placeIn(model, [x])}`;
      return refusal(cause, value.source);
    }),
  );
  const findings = [
    ...varying,
    ...model.problem.conditions
      .flatMap(({ settings }) => settings.periodic ?? [])
      .map(({ source }) => refusal('cannot tie the ends together', source)),
    ...model.supports
      .filter(({ place }) => 'regions' in place)
      .map(({ source }) => refusal('takes prescribed values only at points', source)),
  ];
  return [...new Map(findings.map((finding) => [finding.source, finding])).values()];
}

function placeOfVariation(
  discretisation: Discretisation,
  regions: number[],
  { components: [coefficient] }: SettingValue,
): number | undefined {
  if (coefficient.kind === 'constant') return undefined;
  const valueAt = evaluator(coefficient);
  for (const [cell, region] of discretisation.space.mesh.blocks[0].regions.entries()) {
    if (!regions.includes(region)) continue;
    const [from, to] = endsOfCell(discretisation, cell);
    const middle = valueAt([(from + to) / 2]);
    const shares = [1e-4, ...GAUSS.points.flat(), 1 - 1e-4];
    const places = shares.map((share) => from + share * (to - from));
    const odd = places.find((x) => Math.abs(valueAt([x]) - middle) > 1e-13 * Math.abs(middle));
    if (odd !== undefined) return odd;
  }
  return undefined;
}
