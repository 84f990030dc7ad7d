// The figures of a case, captioned with how far they can be trusted.
import { fetchScenery, pictureOf, type Look } from '../../solver/drawing/look';
import type { Picture } from '../../solver/drawing/picture';
import { CAVEATS } from '../../solver/drawing/study';
import { counted, formatNumber, formatPercent } from '../../solver/problem/wording';
import type { CaseState } from '../runs/case-state';
import { viewerOf } from '../runs/views';
import { figureOf, type Caption } from './figure';
import { lineFigureOf } from './line-figure';
import type { Markup } from './markup';

/** Without a solution, the model. */
export async function figureOfCase(state: CaseState, name: string, look: Look): Promise<Markup> {
  const last = state.steps.length - 1;
  const step = look.showsModel || last < 0 ? undefined : Math.min(look.step ?? last, last);
  const ask = viewerOf(state);
  const scenery = await fetchScenery(ask, step, look);
  const picture = pictureOf(scenery, look);
  const title = state.label ? `${name}, ${state.label}` : name;
  const caption = { title, ...standing(state, step, picture) };
  const { model, subject, legend } = scenery;
  if (model.dimension > 1 || !subject || !legend || look.showsMesh) {
    return figureOf(picture, look, caption);
  }
  const path = { kind: 'line', from: model.bounds.low, to: model.bounds.high } as const;
  return lineFigureOf(model, legend, await ask({ kind: 'profile', subject, path }), caption);
}

function standing(
  { steps, status }: CaseState,
  step: number | undefined,
  { deformation }: Picture,
): Omit<Caption, 'title'> {
  if (step === undefined) return { subtitle: 'Materials, supports and loads' };
  const { unknowns, estimate } = steps[step];
  const facts = [
    step < steps.length - 1 && `step ${step + 1} of ${steps.length}`,
    counted(unknowns, 'unknown'),
    `estimated error ${formatPercent(estimate)}`,
    deformation !== 0 && `displacements × ${formatNumber(deformation)}`,
  ];
  const caveat = status === 'waiting' || status === 'running' ? 'unfinished' : CAVEATS[status];
  return {
    subtitle: facts.filter(Boolean).join(' · '),
    warning: caveat && `Not the answer: ${caveat}`,
  };
}
