// The controls above the picture.
import { clipAlong, clipPosition, hasGlyphs, type Clip } from '../../../../solver/drawing/look';
import type { Picture } from '../../../../solver/drawing/picture';
import { diagonalOf } from '../../../../solver/drawing/space';
import { formatWithin } from '../../../../solver/drawing/ticks';
import { COORDINATES } from '../../../../solver/problem/expression';
import type { Model } from '../../../../solver/problem/views';
import { formatNumber, inUnit } from '../../../../solver/problem/wording';
import { DEFAULT_CHOICES, type Choices, type Choose } from '../choices';
import { box, button, element, numberField, setChoices, setPressed, setValue } from '../dom';
import { HOME } from '../stage/navigation';

const MODEL = 'Model';

type Switch = 'showsMesh' | 'showsGlyphs' | 'showsMarkers' | 'isDeformed';

export class Toolbar {
  private choices = DEFAULT_CHOICES;
  private readonly fields = element('select', { ariaLabel: 'Field' });
  private readonly switches: Record<Switch, HTMLButtonElement> = {
    showsMesh: this.switch('showsMesh', 'Mesh', 'Show the edges of the cells'),
    showsGlyphs: this.switch('showsGlyphs', 'Loads', 'Show supports and loads'),
    showsMarkers: this.switch('showsMarkers', 'Min/max', "Mark the field's extremes"),
    isDeformed: this.switch('isDeformed', 'Deform', 'Show the deformed shape'),
  };
  private readonly bands = button('Bands', 'Colour in bands between round values', () => {
    const { colours } = this.choices;
    this.choose({ colours: { ...colours, hasBands: !colours.hasBands } });
  });
  private readonly factor = numberField(
    'Factor on the displacements. Leave empty for one that shows them well.',
    (deformation) => this.choose({ deformation }),
  );
  private readonly scaling = element('label', { className: 'factor' }, '×', this.factor);
  private readonly clip = button('Clip', 'Cut the solid open', () => {
    this.choose({ clip: this.choices.clip ? undefined : clipAlong(1, this.choices.direction) });
  });
  private readonly clipAxes = COORDINATES.map((name, axis) =>
    button(name, `Cut across ${name}`, () =>
      this.choose({ clip: clipAlong(axis, this.choices.direction) }),
    ),
  );
  private readonly slider = element('input', {
    ...{ type: 'range', min: '0', max: '1', step: '0.005' },
    ariaLabel: 'Position of the clipping plane',
    oninput: () => this.changeClip({ share: this.slider.valueAsNumber }),
  });
  private readonly position = element('output');
  private readonly clipping = box(
    'row clipping',
    ...this.clipAxes,
    this.slider,
    this.position,
    button('Flip', 'Keep the other side', () => {
      this.changeClip({ keepsAbove: !this.choices.clip?.keepsAbove });
    }),
  );
  readonly element: HTMLElement;

  constructor(private readonly choose: Choose) {
    this.fields.onchange = () => {
      const { map, hasBands } = this.choices.colours;
      const field = this.fields.value;
      if (field === MODEL) choose({ showsModel: true });
      else choose({ showsModel: false, field, colours: { map, hasBands } });
    };
    const { showsMesh, showsGlyphs, showsMarkers, isDeformed } = this.switches;
    const fit = button('Fit', 'Bring the whole body into view (0)', () => choose(HOME));
    const toggles = [showsMesh, showsGlyphs, this.bands, showsMarkers, isDeformed, this.scaling];
    const row = box('row', this.fields, ...toggles, this.clip, box('gap'), fit);
    this.element = element('header', {}, row, this.clipping);
  }

  show(picture: Picture | undefined, choices: Choices, hasSolution: boolean): void {
    this.choices = choices;
    this.element.hidden = !picture;
    if (!picture) return;
    const { model, scale, deformation } = picture;
    const fields = hasSolution || scale ? model.fields : [];
    const shown = fields.findIndex(({ name }) => name === (choices.field ?? scale?.legend.field));
    const chosen = choices.showsModel || fields.length === 0 ? 0 : 1 + Math.max(0, shown);
    setChoices(this.fields, [MODEL, ...fields.map(({ name }) => name)], chosen);
    this.fields.title = fields[chosen - 1]?.help ?? 'Materials, supports and loads';

    for (const [name, toggle] of Object.entries(this.switches)) {
      const isOn = name === 'showsGlyphs' ? hasGlyphs(picture, choices) : choices[name as Switch];
      setPressed(toggle, isOn === true);
    }
    setPressed(this.bands, choices.colours.hasBands);
    this.bands.hidden = this.switches.showsMarkers.hidden = !scale;
    this.switches.showsGlyphs.disabled = deformation !== 0;
    this.switches.isDeformed.hidden = scale?.legend.largestDisplacement === undefined;
    this.scaling.hidden = this.switches.isDeformed.hidden || !choices.isDeformed;
    setValue(this.factor, formatNumber(deformation));
    this.showClip(model, choices.clip);
  }

  private showClip({ dimension, bounds, lengthUnit }: Model, clip: Clip | undefined): void {
    this.clip.hidden = dimension !== 3;
    setPressed(this.clip, clip !== undefined);
    this.clipping.hidden = !clip || dimension !== 3;
    if (!clip) return;
    this.clipAxes.forEach((toggle, axis) => setPressed(toggle, axis === clip.axis));
    setValue(this.slider, String(clip.share));
    const [position, size] = [clipPosition(bounds, clip), diagonalOf(bounds)];
    const text = formatWithin(inUnit(position, lengthUnit), inUnit(size, lengthUnit));
    this.position.value = `${COORDINATES[clip.axis]} = ${text} ${lengthUnit?.name ?? ''}`;
  }

  private switch(name: Switch, label: string, title: string): HTMLButtonElement {
    const toggle = button(label, title, () =>
      this.choose({ [name]: toggle.ariaPressed !== 'true' }),
    );
    return toggle;
  }

  private changeClip(change: Partial<Clip>): void {
    const { clip } = this.choices;
    if (clip) this.choose({ clip: { ...clip, ...change } });
  }
}
