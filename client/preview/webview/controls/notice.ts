// Says why the picture is missing, or must not be taken for the answer.
import type { PreviewState } from '../../../../server/protocol-preview';
import { CAVEATS } from '../../../../solver/drawing/study';
import type { Choices } from '../choices';
import { box, button } from '../dom';
import { host } from '../host';
import type { Loaded } from '../loader';
import { chosenCase, isCurrent } from '../target';

interface Message {
  level: 'error' | 'warning' | 'plain';
  text: string;
  action?: 'Solve' | 'Go to line';
}

export interface Situation {
  state: PreviewState;
  choices: Choices;
  loaded?: Loaded;
  /** Why the picture that is wanted could not be fetched. */
  failure?: string;
}

function messageFor({ state, choices, loaded, failure }: Situation): Message | undefined {
  const { error, isSolving, solve } = state;
  const isOld = loaded !== undefined && !isCurrent(state, loaded.run);
  const outcome = solve?.isStale ? undefined : chosenCase(state, choices)?.outcome;
  const caveat = outcome && CAVEATS[outcome];
  const doubt = isOld ? 'Out of date' : caveat && loaded?.subject && `Not the answer: ${caveat}`;

  if (error) {
    const text = `Line ${error.range.start.line + 1}: ${error.message}`;
    return { level: 'error', text: doubt ? `${doubt}. ${text}` : text, action: 'Go to line' };
  }
  if (isSolving) return { level: 'plain', text: 'Solving…' };
  if (failure) return { level: 'warning', text: failure, action: 'Solve' };
  if (doubt) return { level: isOld ? 'plain' : 'warning', text: doubt, action: 'Solve' };
  if (choices.isDrawingPath) return { level: 'plain', text: 'Drag a line, or click an edge.' };
  if (loaded && !outcome) return { level: 'plain', text: 'Not solved yet', action: 'Solve' };
  if (loaded?.surface.isThinned && choices.showsMesh) {
    return { level: 'plain', text: 'Cells too small to see are merged.' };
  }
  return loaded ? undefined : { level: 'plain', text: 'Waiting for a physics and a domain…' };
}

export class Notice {
  private readonly text = box('text');
  private readonly action = button('', '', () => this.act());
  readonly element = Object.assign(box('notice', this.text, this.action), { role: 'status' });
  private error: PreviewState['error'];

  show(situation: Situation): void {
    const message = messageFor(situation);
    this.error = situation.state.error;
    this.element.hidden = !message;
    if (!message) return;
    this.element.className = `notice ${message.level}`;
    if (this.text.textContent !== message.text) this.text.textContent = message.text;
    this.text.title = message.text;
    this.action.hidden = !message.action;
    this.action.textContent = message.action ?? '';
  }

  private act(): void {
    host.postMessage(this.error ? { kind: 'reveal', range: this.error.range } : { kind: 'solve' });
  }
}
