import type { PreviewState } from '../../../../server/protocol-preview';
import { materialColour } from '../../../../solver/drawing/colours';
import { glyphColour } from '../../../../solver/drawing/glyphs';
import type { Model, Part } from '../../../../solver/problem/views';
import { box, button } from '../dom';

export interface KeyActions {
  reveal(part: Part): void;
  highlight(part: Part | undefined): void;
}

/** Lists the model's materials and conditions. Each entry leads to its line. */
export class Key {
  readonly element = box('key');
  private content = '';

  constructor(private readonly actions: KeyActions) {}

  show(model: Model | undefined, excerpts: PreviewState['excerpts']): void {
    const parts = model?.parts.filter((part) => excerpts[part.source]) ?? [];
    const materials = parts.filter((part) => part.kind === 'material');
    const conditions = parts.filter((part) => part.kind === 'condition' && part.glyphs.length > 0);
    const entries = [
      ...materials.map((part, index) => ({ part, colour: materialColour(index) })),
      ...conditions.map((part) => ({ part, colour: glyphColour(part.glyphs[0].kind) })),
    ].map((entry) => ({ ...entry, text: excerpts[entry.part.source].text }));

    this.element.hidden = entries.length === 0;
    const content = JSON.stringify(entries);
    if (content === this.content) return;
    this.content = content;
    this.element.replaceChildren(
      ...entries.map(({ part, colour, text }) => this.entry(part, colour, text)),
    );
  }

  private entry(part: Part, colour: string, text: string): HTMLElement {
    const entry = button(text, 'Go to this line', () => this.actions.reveal(part));
    entry.className = part.kind;
    entry.style.setProperty('--swatch', colour);
    entry.onpointerenter = entry.onfocus = () => this.actions.highlight(part);
    entry.onpointerleave = entry.onblur = () => this.actions.highlight(undefined);
    return entry;
  }
}
