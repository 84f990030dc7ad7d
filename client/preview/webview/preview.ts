// Holds the page's state and brings every part of the page in line with it.
import type { Position, PreviewState } from '../../../server/protocol-preview';
import { pictureOf } from '../../../solver/drawing/look';
import type { Picture } from '../../../solver/drawing/picture';
import type { Part } from '../../../solver/problem/views';
import { DEFAULT_CHOICES, generalChoices, type Choices, type Choose } from './choices';
import { ColourBar } from './controls/colour-bar';
import { coalesced } from './dom';
import { Drawer, openTab } from './controls/drawer';
import { Gestures } from './stage/gestures';
import { partAt } from './stage/highlight';
import { host } from './host';
import { Key } from './controls/key';
import { Loader, type Loaded } from './loader';
import { Notice } from './controls/notice';
import { defaultPath } from './controls/path-form';
import { Stage } from './stage/stage';
import { chosenCase, isCurrent, targetOf } from './target';
import { Timeline } from './controls/timeline';
import { Toolbar } from './controls/toolbar';

/** How long a solution stays up after an edit before the model or a first step takes its place. */
const PATIENCE_MS = 900;

interface Saved {
  uri: string;
  choices: Choices;
}

export class Preview {
  private readonly saved = host.getState() as Saved | undefined;
  private choices: Choices = { ...DEFAULT_CHOICES, ...this.saved?.choices };
  private state: PreviewState = {
    uri: this.saved?.uri ?? '',
    isSolvable: false,
    isSolving: false,
    excerpts: {},
  };
  /** The state that the plots show. It lags while the picture waits for a solve to end. */
  private shownState = this.state;
  private cursor?: Position;
  private pointedPart?: Part;
  private loaded?: Loaded;
  private failure?: string;
  private composed?: { inputs: unknown[]; picture: Picture };
  private patience?: { timer: number; isOver: boolean };

  private readonly choose: Choose = (change) => {
    this.choices = { ...this.choices, ...change };
    host.setState({ uri: this.state.uri, choices: this.choices } satisfies Saved);
    host.postMessage({ kind: 'look', look: this.choices });
    this.update();
  };
  private readonly loader = new Loader();
  private readonly load = coalesced(() => this.loadTarget());
  private readonly toolbar = new Toolbar(this.choose);
  private readonly stage = new Stage();
  private readonly gestures = new Gestures(this.stage, {
    choose: this.choose,
    reveal: (part) => this.reveal(part),
    excerpts: () => this.excerpts,
  });
  private readonly colourBar = new ColourBar(this.choose);
  private readonly notice = new Notice();
  private readonly key = new Key({
    reveal: (part) => this.reveal(part),
    highlight: (part) => {
      this.pointedPart = part;
      this.render();
    },
  });
  private readonly timeline = new Timeline(this.choose);
  private readonly drawer = new Drawer(this.choose, (index) => this.stage.showPathPoint(index));

  constructor(page: HTMLElement) {
    const { toolbar, stage, key, timeline, drawer } = this;
    stage.element.append(this.colourBar.element, this.notice.element);
    page.append(toolbar.element, stage.element, key.element, timeline.element, drawer.element);
    this.render();
  }

  setState(state: PreviewState): void {
    const isOtherDocument = state.uri !== this.state.uri;
    this.state = state;
    if (!isOtherDocument) return this.update();
    this.loaded = this.cursor = this.failure = undefined;
    this.choices = generalChoices(this.choices);
    this.choose({});
  }

  setCursor(position: Position): void {
    this.cursor = position;
    this.render();
  }

  /** Draws everything afresh, as after a change of theme. */
  repaint(): void {
    this.choose({});
  }

  /** Source ids mean nothing once the text has changed. */
  private get excerpts(): PreviewState['excerpts'] {
    return this.loaded && isCurrent(this.state, this.loaded.run) ? this.state.excerpts : {};
  }

  private update(): void {
    if (!this.isWaiting()) {
      this.shownState = this.state;
      this.load();
    }
    this.render();
  }

  /** A quick solve goes from one finished picture to the next, with nothing in between. */
  private isWaiting(): boolean {
    const target = targetOf(this.state, this.choices);
    const isPassing = target?.isPassing ?? true;
    if (!isPassing || !this.loaded?.subject) {
      window.clearTimeout(this.patience?.timer);
      this.patience = undefined;
      return false;
    }
    if (isCurrent(this.state, this.loaded.run)) return false;
    this.patience ??= {
      isOver: false,
      timer: window.setTimeout(() => {
        if (this.patience) this.patience.isOver = true;
        this.update();
      }, PATIENCE_MS),
    };
    return !this.patience.isOver;
  }

  private async loadTarget(): Promise<void> {
    const { state, choices } = this;
    const target = targetOf(state, choices);
    if (!target || this.isWaiting()) return;
    const model = this.loaded?.model;
    const isPlotted = openTab(state, choices, model) === 'Line';
    const path = isPlotted ? (choices.path ?? (model && defaultPath(model))) : undefined;
    try {
      const loaded = await this.loader.load(target, choices, path);
      if (state.uri !== this.state.uri) return;
      const same = (key: keyof Loaded): boolean => loaded[key] === this.loaded?.[key];
      const isSameCut = loaded.cut?.section === this.loaded?.cut?.section;
      if (!(same('surface') && same('profile') && isSameCut)) this.loaded = loaded;
      this.failure = undefined;
      if (!path && openTab(state, choices, loaded.model) === 'Line') this.load();
    } catch (error) {
      const isStillWanted = targetOf(this.state, this.choices)?.run === target.run;
      if (isStillWanted) this.failure = (error as Error).message;
    }
    this.render();
  }

  private picture(loaded: Loaded): Picture {
    const { colours, isDeformed, deformation } = this.choices;
    const inputs = [loaded.surface, loaded.cut?.section, colours, isDeformed, deformation];
    if (this.composed?.inputs.every((input, index) => input === inputs[index])) {
      return this.composed.picture;
    }
    this.composed = { inputs, picture: pictureOf(loaded, this.choices) };
    this.gestures.forgetProbe();
    return this.composed.picture;
  }

  private render(): void {
    const { state, shownState, choices, loaded, cursor, excerpts } = this;
    const picture = loaded && this.picture(loaded);
    const highlight =
      this.pointedPart ?? (loaded && cursor && partAt(loaded.model, excerpts, cursor));
    const isStale = loaded !== undefined && !isCurrent(state, loaded.run);
    const hasSolution = !state.solve?.isStale && Boolean(chosenCase(state, choices)?.steps.length);

    this.toolbar.show(picture, choices, hasSolution);
    this.stage.show(loaded && picture && { loaded, picture, choices, highlight });
    this.stage.element.classList.toggle('stale', isStale);
    this.stage.element.classList.toggle('drawing', choices.isDrawingPath);
    this.colourBar.show(picture?.scale, choices.colours);
    this.notice.show({ state, choices, loaded, failure: this.failure });
    if (!isStale) this.key.show(loaded?.subject ? undefined : loaded?.model, excerpts);
    this.timeline.show(shownState, choices);
    this.drawer.show(shownState, choices, loaded);
  }

  private reveal({ source }: Part): void {
    const range = this.excerpts[source]?.range;
    if (range) host.postMessage({ kind: 'reveal', range });
  }
}
