// The field of a body of one dimension, as a plot over x.
import { profileChart } from '../../solver/drawing/charts';
import type { Legend, Model, Profile } from '../../solver/problem/views';
import { captioned, WIDTH, type Caption } from './figure';
import { markup, type Markup } from './markup';
import { drawingOf } from './plot';

const HEIGHT = 480;
const FRAME = { left: 84, right: WIDTH - 40, top: 84, bottom: HEIGHT - 48 };

export function lineFigureOf(
  model: Model,
  legend: Legend,
  profile: Profile,
  caption: Caption,
): Markup {
  const drawing = markup`<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>
${drawingOf(profileChart(profile, legend, model), FRAME)}`;
  return captioned(drawing, HEIGHT, caption);
}
