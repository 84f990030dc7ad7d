// The value under the pointer.
import type { Viewport } from '../../../../solver/drawing/camera';
import type { ColourScale } from '../../../../solver/drawing/colours';
import type { Hit, Pointer } from '../../../../solver/drawing/hits';
import { diagonalOf } from '../../../../solver/drawing/space';
import { formatWithin } from '../../../../solver/drawing/ticks';
import type { Model, Vector } from '../../../../solver/problem/views';
import { inUnit } from '../../../../solver/problem/wording';
import { box } from '../dom';
import { askView } from '../host';
import type { Loaded } from '../loader';

const PAUSE_MS = 60;

/** A point's coordinates in the body's unit, to about the precision of `resolution`. */
export function coordinatesOf(point: Vector, model: Model, resolution: number): string {
  const span = inUnit(Math.min(1000 * resolution, diagonalOf(model.bounds)), model.lengthUnit);
  const grain = 10 ** Math.floor(Math.log10(span) - 3);
  const round = (value: number): number => grain * Math.round(value / grain);
  return point
    .slice(0, model.dimension)
    .map((coordinate) => formatWithin(round(inUnit(coordinate, model.lengthUnit)), span, 5))
    .join(', ');
}

export interface Reading {
  loaded: Loaded;
  scale?: ColourScale;
  hit: Hit;
  /** The text of the material there. */
  material?: string;
  pointer: Pointer;
  viewport: Viewport;
  pixel: number;
}

export class Probe {
  private readonly value = box('value');
  private readonly place = box('place');
  readonly element = Object.assign(box('probe', this.value, this.place), {
    hidden: true,
    role: 'status',
  });
  private reading?: Reading;
  private timer?: number;

  hide(): void {
    window.clearTimeout(this.timer);
    this.reading = undefined;
    this.element.hidden = true;
  }

  /** Shows the picture's own value at once, as approximate, and then the solution's. */
  show(reading: Reading): void {
    const { loaded, scale, hit, pointer, viewport } = reading;
    this.hide();
    this.reading = reading;
    this.element.hidden = false;
    const coordinates = coordinatesOf(hit.point, loaded.model, reading.pixel);
    this.place.textContent = `(${coordinates}) ${loaded.model.lengthUnit?.name ?? ''}`;
    if (scale && hit.value !== undefined) {
      this.showValue(scale, `≈ ${scale.format(hit.value, 3)}`);
      this.timer = window.setTimeout(() => void this.refine(reading, scale), PAUSE_MS);
    } else {
      this.value.textContent = reading.material ?? 'no material';
    }
    this.element.style.left = `${viewport.width / 2 + pointer[0]}px`;
    this.element.style.top = `${viewport.height / 2 - pointer[1]}px`;
    this.element.classList.toggle('leftwards', pointer[0] > viewport.width / 2 - 220);
    this.element.classList.toggle('upwards', pointer[1] < 70 - viewport.height / 2);
  }

  private showValue({ legend }: ColourScale, text: string): void {
    this.value.textContent = `${legend.field} ${text} ${legend.unit}`.trimEnd();
  }

  private async refine(reading: Reading, scale: ColourScale): Promise<void> {
    const { run, subject } = reading.loaded;
    if (!subject) return;
    const request = { kind: 'probe', subject, point: reading.hit.point } as const;
    const value = await askView(run, request).catch(() => NaN);
    if (reading !== this.reading || !Number.isFinite(value)) return;
    this.showValue(scale, `= ${scale.format(value, 5)}`);
  }
}
