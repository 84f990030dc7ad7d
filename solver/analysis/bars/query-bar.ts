// The error bar of one query. The improved solution and the dual solution together predict the
// error with its sign; the bar is a multiple of that, plus a guard for the case that the prediction
// is small by chance. docs/accuracy.md has the reasoning.
import { regionModelOf } from '../../discretisation/model';
import { CellMap } from '../../elements/cell-map';
import { regionOf } from '../../elements/sides';
import { lengthOf } from '../../elements/small-matrices';
import { withArena } from '../../kernels/arena';
import type { Expression } from '../../problem/expression';
import type { Query } from '../../problem/problem';
import { largestChange } from '../../results/extrema';
import { functionalOf } from '../../results/functionals';
import { cellReader, type KernelField } from '../../results/point-values';
import { answerQuery, type Answer, type QueryContext } from '../../results/queries';
import { Reactions } from '../../results/reactions';
import type { Blowups } from '../singular/blowups';
import type { SolvedMesh } from '../step/step';
import { addTo, GUARD, type Bar } from './bar';
import { weighByDual, type DualWeighting } from './dual';
import { readsGradient } from './expressions';
import { canPolish, cellsAround, polished, type Improvement } from './polish';

/** At a crack tip the next order removes only 40 % of the error in a result. */
const SAFETY = 2.5;
/** The error of a gradient at a point arises mostly there, where the next order does better. */
const LOCAL_SAFETY = 2;
const ROUNDING = 1e-12;

interface Prediction extends DualWeighting {
  /** The size of the predicted error, and of all that is known to be missing from it. */
  size: number;
  /** How far the cells at a point still disagree. Where a load or a coefficient jumps, they always will. */
  spread: number;
  field: KernelField;
}

export function barOfQuery(
  solved: SolvedMesh,
  blowups: Blowups,
  query: Query,
  answer: Answer,
): Bar {
  const isLocal =
    answer.sites?.length &&
    'value' in query &&
    readsGradient(solved.field.model, query.value) &&
    canPolish(solved.surplus);
  const bar = isLocal
    ? barOfGradient(solved, blowups, query, answer)
    : barOfAnyQuery(solved, blowups, query, answer);
  bar.error += ROUNDING * Math.abs(answer.value);
  if (blowups.isBeside(query, answer) || solved.layers?.hide(query, answer)) bar.error = Infinity;
  return bar;
}

function barOfAnyQuery(solved: SolvedMesh, blowups: Blowups, query: Query, answer: Answer): Bar {
  const { size, spread, products, ofLoad, field } = predict(solved, solved.surplus, query, answer);
  const safety = SAFETY * (solved.layers?.safety ?? 1);
  const bar = {
    error: safety * size + spread + GUARD * lengthOf(products),
    contributions: products,
  };
  // In a cell at a corner, the next order may be no better at any one point.
  if ('value' in query && blowups.cornersBeside(answer).length > 0) {
    bar.error += changeAtSites(solved, field, query.value, answer);
  }
  addTo(bar, { ...ofLoad, error: SAFETY * ofLoad.error });
  const unseen = blowups.ofIntegral(query)?.unseen;
  if (unseen) addTo(bar, { ...unseen, error: (SAFETY * unseen.error) / (answer.extent ?? 1) });
  return bar;
}

/**
 * Near the point, the products of the errors count all components of the gradient, and are far too
 * cautious. What the next order changes of the value itself, anywhere in its cell, guards there.
 */
function barOfGradient(
  solved: SolvedMesh,
  blowups: Blowups,
  query: Query & { value: Expression },
  answer: Answer,
): Bar {
  return withArena((arena) => {
    const isNear = cellsAround(solved.field.space.mesh, answer.sites ?? []);
    const improvement = polished(solved.surplus, isNear, arena);
    const { size, spread, products, ofLoad, field } = predict(solved, improvement, query, answer);
    const fromAfar = lengthOf(products.filter((_, cell) => !isNear[cell]));
    const change = changeAtSites(solved, field, query.value, answer);
    const guard = blowups.cornersBeside(answer).length > 0 ? 1 : GUARD;
    const bar = {
      error: LOCAL_SAFETY * size + Math.max(guard * change, spread) + GUARD * fromAfar,
      contributions: products,
    };
    addTo(bar, { ...ofLoad, error: SAFETY * ofLoad.error });
    return bar;
  });
}

function predict(
  solved: SolvedMesh,
  improvement: Improvement,
  query: Query,
  answer: Answer,
): Prediction {
  const { model } = solved.discretisation;
  const weights =
    query.kind === 'reaction'
      ? solved.reactions().weights(model.body.selected[query.selection], query.component)
      : undefined;
  const load = functionalOf(model, query, answer);
  const weighting = weighByDual(solved, { load, weights }, improvement);
  const context = improvedContext(solved, improvement.improved);
  const atSites = 'value' in query ? valuesAtSites(context.field, query.value, answer) : [];
  // A peak may fall where it is, while the next order has a false one elsewhere.
  const next = [answerQuery(context, query).value, ...(answer.peak ? atSites : [])];
  const predicted = Math.max(
    ...next.map((value) => Math.abs(value - answer.value + weighting.correction)),
  );
  let size = predicted + Math.abs(weighting.remainder);
  solved.unseen.forEach((factor, cell) => (size += (factor - 1) * weighting.products[cell]));
  const spread = atSites.length > 1 ? Math.max(...atSites) - Math.min(...atSites) : 0;
  return { ...weighting, size, spread, field: context.field };
}

function valuesAtSites(field: KernelField, value: Expression, { sites = [] }: Answer): number[] {
  return sites.map((site) => {
    const read = cellReader(
      field,
      regionModelOf(field.model, regionOf(field.space.mesh, site)),
      value,
    );
    return read(new CellMap(field.space, site), site.reference, site.face);
  });
}

function changeAtSites(
  { field }: SolvedMesh,
  improved: KernelField,
  value: Expression,
  { sites = [] }: Answer,
): number {
  return Math.max(...sites.map((site) => largestChange(field, improved, value, site)));
}

/** The components of a reaction share them. */
const improvedReactions = new WeakMap<Float64Array, Reactions>();

export function improvedContext({ surplus }: SolvedMesh, values = surplus.improved): QueryContext {
  const { enriched } = surplus;
  const { model, space, integrator } = enriched;
  const reactions = (): Reactions => {
    const known =
      improvedReactions.get(values) ??
      withArena((arena) => new Reactions(enriched, values, enriched.assembleLoad(arena)));
    improvedReactions.set(values, known);
    return known;
  };
  return {
    field: { model, space, integrator, values },
    reactions,
    statistic: () => enriched.energyOf(values),
  };
}
