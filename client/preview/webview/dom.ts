// Builds the page. Strings only ever become text nodes, never markup.
type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<
  Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML' | 'style'>
>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

export function box(className: string, ...children: (Node | string)[]): HTMLDivElement {
  return element('div', { className }, ...children);
}

export function button(label: string, title: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', title, onclick }, label);
}

export function setPressed(toggle: HTMLElement, isPressed: boolean): void {
  toggle.ariaPressed = String(isPressed);
}

/** Leaves a list alone while its choices stay the same, since it may be open. */
export function setChoices(list: HTMLSelectElement, choices: string[], chosen: number): void {
  const shown = Array.from(list.options, (option) => option.value);
  if (shown.join('\n') !== choices.join('\n')) {
    list.replaceChildren(...choices.map((choice) => new Option(choice, choice)));
  }
  if (list.selectedIndex !== chosen) list.selectedIndex = chosen;
}

/** Does not write over what the user is typing or dragging. */
export function setValue(input: HTMLInputElement, value: string): void {
  if (document.activeElement !== input) input.value = value;
}

/** A field for a number. Anything else, such as nothing, is passed on as undefined. */
export function numberField(
  label: string,
  onNumber: (value: number | undefined) => void,
): HTMLInputElement {
  const input = element('input', { ariaLabel: label, title: label, spellcheck: false });
  input.onchange = () => {
    const value = input.value.trim() === '' ? NaN : Number(input.value);
    onNumber(Number.isFinite(value) ? value : undefined);
  };
  return input;
}

/** Wraps `work` so that calls made while it runs lead to just one more run. */
export function coalesced(work: () => Promise<void>): () => void {
  let isRunning = false;
  let isDue = false;
  const run = (): void => {
    isDue = isRunning;
    if (isRunning) return;
    isRunning = true;
    void work().finally(() => {
      isRunning = false;
      if (isDue) run();
    });
  };
  return run;
}

/** Wraps `work` so that it runs at most once a frame. */
export function oncePerFrame(work: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      work();
    });
  };
}
