// The picture with its camera, and all that is drawn over it.
import { centred, fitted, homeDirection, projection } from '../../../../solver/drawing/camera';
import type { Camera, Margins, Viewport } from '../../../../solver/drawing/camera';
import { GLYPH_REACH } from '../../../../solver/drawing/glyphs';
import { hiddenGlyphsOf } from '../../../../solver/drawing/hidden-glyphs';
import { hasGlyphs } from '../../../../solver/drawing/look';
import {
  boundsOf,
  OUTLINE_COLOUR,
  sketchOf,
  type Picture,
} from '../../../../solver/drawing/picture';
import { Sketch } from '../../../../solver/drawing/sketch';
import { plus } from '../../../../solver/drawing/space';
import type { Part, Vector } from '../../../../solver/problem/views';
import { BODIES } from '../../../../solver/problem/wording';
import { axes, markers, ruler } from './annotations';
import type { Choices } from '../choices';
import { Detail } from './detail';
import { box, element, oncePerFrame } from '../dom';
import { isHatched, sketchHighlight } from './highlight';
import type { Loaded } from '../loader';
import { Picker } from './picking';
import { Renderer } from './renderer';
import { currentTheme } from '../theme';

export interface Staging {
  loaded: Loaded;
  picture: Picture;
  choices: Choices;
  highlight?: Part;
}

const ROOM = GLYPH_REACH + 8;
const COLOUR_BAR_ROOM = 84;
/** The same with and without a colour bar, so that the body stays put when its solution comes. */
const MARGINS: Margins = { left: ROOM - 8, right: ROOM + COLOUR_BAR_ROOM, top: ROOM, bottom: 54 };

export class Stage {
  readonly canvas = element('canvas', { tabIndex: 0, role: 'application', ariaLabel: 'Picture' });
  private readonly notes = box('notes');
  readonly element = box('stage', this.canvas, this.notes);
  private readonly redraw = oncePerFrame(() => this.draw());
  private readonly detail = new Detail(this.redraw);
  private readonly renderer = this.startRenderer();
  private drawn?: { picture: Picture; camera: Camera; picker?: Picker };
  private draft?: Vector[];
  private pathPoint?: number;
  staging?: Staging;

  constructor() {
    new ResizeObserver(() => this.draw()).observe(this.element);
    this.canvas.addEventListener('webglcontextrestored', this.redraw);
  }

  get viewport(): Viewport {
    return { width: this.element.clientWidth, height: this.element.clientHeight };
  }

  get camera(): Camera | undefined {
    if (!this.staging) return undefined;
    const { picture, choices } = this.staging;
    const { dimension } = picture.model;
    const direction = (dimension === 3 && choices.direction) || homeDirection(dimension);
    if (choices.framing) return { ...direction, ...choices.framing };
    // Fitted for the home direction, so that the body keeps its size while it is turned.
    const bounds = boundsOf(picture);
    const { pixel } = fitted(homeDirection(dimension), bounds, this.viewport, MARGINS);
    return centred({ ...direction, pixel }, bounds, MARGINS);
  }

  /** For what is on the screen now. */
  get picker(): Picker | undefined {
    const { drawn } = this;
    return drawn && (drawn.picker ??= new Picker(drawn.picture, drawn.camera));
  }

  show(staging: Staging | undefined): void {
    const keys = ['picture', 'loaded', 'choices', 'highlight'] as const;
    if (keys.every((key) => staging?.[key] === this.staging?.[key])) return;
    this.staging = staging;
    this.redraw();
  }

  /** Shows a line that is being drawn, in place of the plotted path. */
  showDraft(line: Vector[] | undefined): void {
    this.draft = line;
    this.redraw();
  }

  /** Marks the point of the plotted path that the pointer is at in the plot. */
  showPathPoint(index: number | undefined): void {
    if (index === this.pathPoint) return;
    this.pathPoint = index;
    this.redraw();
  }

  private startRenderer(): Renderer | undefined {
    try {
      return new Renderer(this.canvas);
    } catch {
      const advice = 'The picture needs WebGL, which is switched off or missing in this editor.';
      this.element.append(box('empty', advice));
      return undefined;
    }
  }

  private draw(): void {
    const { staging, camera, viewport, renderer } = this;
    this.element.classList.toggle('blank', !staging);
    if (!staging || !camera || !renderer || viewport.height === 0) return;
    const { loaded, choices, highlight } = staging;
    const picture = this.detail.pictureFor(loaded, staging.picture, camera, viewport);
    const theme = currentTheme();
    const outline = theme.isHighContrast ? theme.foreground : OUTLINE_COLOUR;
    const showsGlyphs = hasGlyphs(picture, choices);
    const visible = sketchOf(picture, camera, { outline, showsGlyphs });
    const hidden = showsGlyphs ? hiddenGlyphsOf(picture, camera) : new Sketch();
    const overlay = new Sketch();
    if (highlight) sketchHighlight(overlay, highlight, picture, camera);
    this.sketchPath(overlay, staging, camera);

    renderer.setPicture(picture);
    renderer.mark(highlight && isHatched(highlight, picture) ? highlight : undefined);
    const sketches = { hidden, visible, everywhere: overlay };
    renderer.draw({ camera, viewport, showsMesh: choices.showsMesh, sketches });
    this.drawn = { picture, camera };

    const extremes = choices.showsMarkers ? markers(picture, camera, viewport) : [];
    this.notes.replaceChildren(axes(picture, camera), ruler(picture, camera), ...extremes);
    this.canvas.ariaLabel = describe(staging);
  }

  private sketchPath(sketch: Sketch, { loaded, picture }: Staging, camera: Camera): void {
    const { points = [], displacements = [] } = loaded.profile ?? {};
    const plotted = points.map((point, at) => plus(point, displacements[at], picture.deformation));
    const path = (this.draft ?? plotted).map(projection(camera));
    if (path.length === 0) return;
    const dots = [path[0], path[this.pathPoint ?? 0] ?? path[0]];
    for (const [colour, width] of Object.entries({ [OUTLINE_COLOUR]: 4.5, '#ffffff': 2 })) {
      sketch.setColour(colour);
      // On a line the path would cover the field.
      if (picture.model.dimension > 1) sketch.stroke(path, width);
      for (const dot of dots) sketch.dot(dot, 2.5 + width / 2);
    }
  }
}

/** For those who cannot see the picture. */
function describe({ picture: { scale, model, plane } }: Staging): string {
  const inSpace = `a ${plane ? 'cut ' : ''}${model.isShell ? 'shell' : 'solid'}`;
  const body = model.dimension === 3 ? inSpace : BODIES[model.dimension - 1];
  const content = scale
    ? `${scale.title} from ${scale.format(scale.legend.min.value)} to ${scale.format(scale.legend.max.value)}`
    : 'Materials, supports and loads';
  return `${content} on ${body}. Arrow keys move, plus and minus zoom, 0 fits.`;
}
