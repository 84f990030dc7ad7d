import { centreOf, diagonalOf, toVector } from '../../../../solver/drawing/space';
import type { Model, Path, Vector } from '../../../../solver/problem/views';
import type { Choices, Choose } from '../choices';
import { box, button, element, setChoices, setPressed, setValue } from '../dom';
import { coordinatesOf } from '../stage/probe';

const KINDS = ['Line from', 'Edge near'];

/** Through the middle of the body, along x. */
export function defaultPath({ bounds }: Model): Path {
  const [, y, z] = centreOf(bounds);
  return { kind: 'line', from: [bounds.low[0], y, z], to: [bounds.high[0], y, z] };
}

/** The path of the line plot in numbers, for exact ends and for the keyboard. */
export class PathForm {
  private readonly kind = element('select', { ariaLabel: 'Kind of path' });
  private readonly ends = ['First point', 'Last point'].map((ariaLabel) =>
    element('input', { ariaLabel, className: 'point', spellcheck: false }),
  );
  private readonly to = element('label', {}, 'to', this.ends[1]);
  private readonly unit = element('span');
  private readonly draw = button('Draw', 'Drag a line in the picture, or click an edge', () => {
    this.choose({ isDrawingPath: this.draw.ariaPressed !== 'true' });
  });
  readonly element = box('row path', this.draw, this.kind, this.ends[0], this.to, this.unit);
  private model?: Model;

  constructor(private readonly choose: Choose) {
    this.element.onchange = () => this.submit();
  }

  show(model: Model, choices: Choices): void {
    this.model = model;
    const path = choices.path ?? defaultPath(model);
    const points = path.kind === 'line' ? [path.from, path.to] : [path.near];
    if (this.ends[1].value === '') points[1] ??= model.bounds.high;
    points.forEach((point, index) => {
      if (this.ends[index].ariaInvalid === 'true') return;
      setValue(this.ends[index], coordinatesOf(point, model, 1e-4 * diagonalOf(model.bounds)));
    });
    setChoices(this.kind, KINDS, path.kind === 'line' ? 0 : 1);
    setPressed(this.draw, choices.isDrawingPath);
    this.draw.hidden = this.kind.hidden = model.dimension === 1;
    this.to.hidden = path.kind !== 'line';
    this.unit.textContent = model.lengthUnit?.name ?? '';
  }

  private read(input: HTMLInputElement): Vector | undefined {
    const { dimension = 2, lengthUnit } = this.model ?? {};
    const numbers = (input.value.match(/[^\s,()]+/g) ?? []).map(Number);
    const isPoint = numbers.length === dimension && numbers.every(Number.isFinite);
    input.ariaInvalid = String(!isPoint);
    const wanted = dimension === 1 ? 'a number' : `${dimension} numbers with commas between them`;
    input.title = isPoint ? '' : `Give ${wanted}.`;
    return isPoint ? toVector(numbers.map((value) => value * (lengthUnit?.scale ?? 1))) : undefined;
  }

  private submit(): void {
    const [from, to] = this.ends.map((input) => this.read(input));
    if (from && this.kind.selectedIndex === 1) this.choose({ path: { kind: 'edge', near: from } });
    else if (from && to) this.choose({ path: { kind: 'line', from, to } });
  }
}
