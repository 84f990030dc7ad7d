import {
  COLOUR_MAPS,
  type ColourMap,
  type ColourOptions,
} from '../../../../solver/drawing/colours';
import { TABLE_SIZE, type ColourScale } from '../../../../solver/drawing/colours';
import type { Choose } from '../choices';
import { box, element, numberField, setValue } from '../dom';

/** The colour bar. Its ends can be typed over, and a click on it changes the colour map. */
export class ColourBar {
  private readonly title = box('title');
  private readonly ramp = element('canvas', { width: 1, height: TABLE_SIZE });
  private readonly bar = element(
    'button',
    { className: 'ramp', title: 'Next colour map', ariaLabel: 'Next colour map' },
    this.ramp,
  );
  private readonly ticks = box('ticks');
  private readonly ends = (['low', 'high'] as const).map((end) => {
    const label = `The ${end} end of the colour bar. Leave empty for the field's own.`;
    return Object.assign(
      numberField(label, (value) => this.change({ [end]: value })),
      { className: end },
    );
  });
  readonly element = box(
    'colour-bar',
    this.title,
    box('scale', this.bar, this.ticks, this.ends[1], this.ends[0]),
  );
  private scale?: ColourScale;
  private options?: ColourOptions;

  constructor(private readonly choose: Choose) {
    const maps = Object.keys(COLOUR_MAPS) as ColourMap[];
    this.bar.onclick = () => {
      const next = maps.findIndex((map) => map === this.options?.map) + 1;
      this.change({ map: maps[next % maps.length] });
    };
  }

  show(scale: ColourScale | undefined, options: ColourOptions): void {
    this.options = options;
    this.element.hidden = !scale;
    if (!scale || scale === this.scale) return;
    this.scale = scale;

    const { field, unit } = scale.legend;
    this.title.replaceChildren(box('name', field), box('unit', unit));
    const pixels = new ImageData(new Uint8ClampedArray(scale.table), 1);
    this.ramp.getContext('2d')?.putImageData(pixels, 0, 0);
    this.bar.style.setProperty('--low', scale.colourAt(0));
    this.bar.style.setProperty('--high', scale.colourAt(1));
    const [below, above] = scale.overflows;
    this.bar.classList.toggle('below', below);
    this.bar.classList.toggle('above', above);

    [scale.low, scale.high].forEach((end, index) => {
      setValue(this.ends[index], scale.format(end));
      this.ends[index].classList.toggle('fixed', end !== scale.legend.range[index]);
    });
    const ticks = scale.ticks(8).map((value) => {
      const tick = box('tick', scale.format(value));
      tick.style.bottom = `${100 * scale.shadeOf(value)}%`;
      return tick;
    });
    this.ticks.replaceChildren(...ticks);
  }

  private change(change: Partial<ColourOptions>): void {
    if (this.options) this.choose({ colours: { ...this.options, ...change } });
  }
}
