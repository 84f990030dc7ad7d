import type { PreviewState } from '../../../../server/protocol-preview';
import { formatCount, formatPercent } from '../../../../solver/problem/wording';
import type { Choices, Choose } from '../choices';
import { box, element, setChoices } from '../dom';
import { caseIndex, chosenCase } from '../target';

/** Chooses the case of a sweep and the adaptive step that the picture shows. */
export class Timeline {
  private readonly cases = element('select', { ariaLabel: 'Case of the sweep' });
  private readonly slider = element('input', { type: 'range', ariaLabel: 'Adaptive step' });
  private readonly name = element('span');
  private readonly figures = element('output');
  readonly element = box('row timeline', this.cases, this.name, this.slider, this.figures);

  constructor(choose: Choose) {
    this.cases.onchange = () => choose({ sweepCase: this.cases.selectedIndex });
    this.slider.oninput = () => {
      const { value, max, valueAsNumber } = this.slider;
      // At its end the slider stays with the last step, however many the next solve takes.
      choose({ step: value === max ? undefined : valueAsNumber, showsModel: false });
    };
  }

  show(state: PreviewState, choices: Choices): void {
    const { cases = [], parameters = [] } = state.solve?.study ?? {};
    const { steps = [] } = chosenCase(state, choices) ?? {};
    this.element.hidden = !state.solve;
    this.element.classList.toggle('stale', state.solve?.isStale ?? false);
    this.cases.hidden = parameters.length === 0;
    const labels = cases.map(({ label }) => label);
    setChoices(this.cases, labels, caseIndex(state, choices));

    const last = Math.max(0, steps.length - 1);
    const index = Math.min(choices.step ?? last, last);
    Object.assign(this.slider, { max: String(last), value: String(index), disabled: last === 0 });
    const step = steps.at(index);
    this.name.textContent = step ? `Step ${index + 1} of ${steps.length}` : 'No step yet';
    this.figures.value = step
      ? `${formatCount(step.unknowns)} unknowns · error ${formatPercent(step.estimate)}`
      : '';
    this.slider.ariaValueText = `${this.name.textContent}, ${this.figures.value}`;
  }
}
