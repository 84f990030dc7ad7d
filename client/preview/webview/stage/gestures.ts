// What the pointer and the keyboard do in the picture.
import type { PreviewState } from '../../../../server/protocol-preview';
import { placeAt } from '../../../../solver/drawing/camera';
import type { Pointer } from '../../../../solver/drawing/hits';
import { hasGlyphs } from '../../../../solver/drawing/look';
import { diagonalOf } from '../../../../solver/drawing/space';
import type { Part, Vector } from '../../../../solver/problem/views';
import type { Choose } from '../choices';
import { box } from '../dom';
import { dragged, keyed, wheelFactor, zoomed } from './navigation';
import { Probe } from './probe';
import type { Stage } from './stage';

export interface GestureActions {
  choose: Choose;
  reveal(part: Part): void;
  excerpts(): PreviewState['excerpts'];
}

interface Drag {
  start: Pointer;
  last: Pointer;
  hasMoved: boolean;
  /** The ends of the line that is being drawn. */
  line?: [Vector, Vector];
}

/** A press that strays fewer pixels than this is a click. */
const CLICK_RADIUS = 4;
const MIDDLE: Pointer = [0, 0];

export class Gestures {
  private readonly probe = new Probe();
  /** Stands in for the pointer while the keyboard is used. */
  private readonly crosshair = box('crosshair');
  private drag?: Drag;

  constructor(
    private readonly stage: Stage,
    private readonly actions: GestureActions,
  ) {
    const { canvas } = stage;
    stage.element.append(this.crosshair, this.probe.element);
    canvas.onpointerdown = (event) => this.press(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = (event) => this.release(event);
    canvas.onpointercancel = () => this.endDrag();
    canvas.onpointerleave = canvas.onblur = () => this.probe.hide();
    canvas.onkeydown = (event) => this.key(event);
    canvas.oncontextmenu = () => false;
    canvas.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
  }

  /** The picture has changed, so the value shown is no longer its. */
  forgetProbe(): void {
    this.probe.hide();
  }

  private pointerOf({ offsetX, offsetY }: MouseEvent): Pointer {
    const { width, height } = this.stage.viewport;
    return [offsetX - width / 2, height / 2 - offsetY];
  }

  /** On the body, or for a plane body also beside it. */
  private placeUnder(pointer: Pointer): Vector | undefined {
    const { picker } = this.stage;
    const isPlane = picker?.picture.model.dimension === 2;
    return (
      picker?.hit(pointer)?.point ?? (isPlane ? placeAt(picker.camera, ...pointer) : undefined)
    );
  }

  private press(event: PointerEvent): void {
    const start = this.pointerOf(event);
    const draws = this.stage.staging?.choices.isDrawingPath && event.button === 0;
    const from = draws ? this.placeUnder(start) : undefined;
    this.drag = { start, last: start, hasMoved: false, line: from && [from, from] };
    this.stage.canvas.setPointerCapture(event.pointerId);
  }

  private move(event: PointerEvent): void {
    const pointer = this.pointerOf(event);
    const { drag } = this;
    const { camera, staging } = this.stage;
    if (!drag || !camera) return this.probeAt(pointer);
    const [x, y] = [pointer[0] - drag.start[0], pointer[1] - drag.start[1]];
    drag.hasMoved ||= Math.hypot(x, y) >= CLICK_RADIUS;
    if (!drag.hasMoved) return;

    this.probe.hide();
    if (drag.line) {
      const straight: Pointer =
        Math.abs(x) > Math.abs(y) ? [pointer[0], drag.start[1]] : [drag.start[0], pointer[1]];
      drag.line[1] = this.placeUnder(event.shiftKey ? straight : pointer) ?? drag.line[1];
      this.stage.showDraft(drag.line);
    } else {
      const turns =
        staging?.picture.model.dimension === 3 && event.buttons === 1 && !event.shiftKey;
      const shift: Pointer = [pointer[0] - drag.last[0], pointer[1] - drag.last[1]];
      this.actions.choose(dragged(camera, shift, turns));
    }
    drag.last = pointer;
  }

  private release(event: PointerEvent): void {
    const { drag } = this;
    this.endDrag();
    if (!drag || event.button !== 0) return;
    if (!drag.hasMoved) return this.click(drag.start);
    if (!drag.line) return;
    const [from, to] = drag.line;
    this.actions.choose({ path: { kind: 'line', from, to }, isDrawingPath: false });
  }

  private endDrag(): void {
    if (this.drag?.line) this.stage.showDraft(undefined);
    this.drag = undefined;
  }

  private click(pointer: Pointer): void {
    const { picker, staging } = this.stage;
    if (staging?.choices.isDrawingPath) {
      const near = picker?.outlinePoint(pointer);
      if (near) this.actions.choose({ path: { kind: 'edge', near }, isDrawingPath: false });
    } else if (staging) {
      const part = picker?.part(pointer, hasGlyphs(staging.picture, staging.choices));
      if (part) this.actions.reveal(part);
    }
  }

  private wheel(event: WheelEvent): void {
    const { camera, staging } = this.stage;
    if (!camera || !staging) return;
    event.preventDefault();
    this.probe.hide();
    const size = diagonalOf(staging.picture.model.bounds);
    this.actions.choose(zoomed(camera, this.pointerOf(event), wheelFactor(event), size));
  }

  private key(event: KeyboardEvent): void {
    const { camera, staging } = this.stage;
    if (!camera || !staging || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Enter') return this.click(MIDDLE);
    if (event.key === 'Escape') return this.actions.choose({ isDrawingPath: false });
    const { bounds, dimension } = staging.picture.model;
    const change = keyed(camera, event, { size: diagonalOf(bounds), isSolid: dimension === 3 });
    if (!change) return;
    event.preventDefault();
    this.actions.choose(change);
    requestAnimationFrame(() => this.probeAt(MIDDLE));
  }

  private probeAt(pointer: Pointer): void {
    const { picker, staging, viewport } = this.stage;
    const hit = picker?.hit(pointer);
    if (!picker || !staging || !hit || picker.picture.model !== staging.loaded.model) {
      return this.probe.hide();
    }
    const { model, scale } = picker.picture;
    const part = model.parts.find(
      ({ kind, regions }) => kind === 'material' && regions.includes(hit.region),
    );
    const material = part && (this.actions.excerpts()[part.source]?.text ?? 'material');
    const { loaded } = staging;
    this.probe.show({
      loaded,
      scale,
      hit,
      material,
      pointer,
      viewport,
      pixel: picker.camera.pixel,
    });
  }
}
