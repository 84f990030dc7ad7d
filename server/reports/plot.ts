// A chart as SVG.
import { axisRange, type Chart, type Series } from '../../solver/drawing/charts';
import { axisTicks, formatTick } from '../../solver/drawing/ticks';
import { markup, type Markup } from './markup';

const [WIDTH, HEIGHT] = [390, 250];
const FRAME = { left: 62, right: WIDTH - 24, top: 26, bottom: HEIGHT - 38 };

interface Ruling {
  place(value: number): number;
  ticks: { at: number; text: string }[];
}

function rulingOf(chart: Chart, name: 'x' | 'y', frame: typeof FRAME): Ruling {
  const { scale } = chart[name];
  const [low, high] = axisRange(chart, name);
  const [start, end] = name === 'x' ? [frame.left, frame.right] : [frame.bottom, frame.top];
  const warp = scale === 'logarithmic' ? Math.log : (value: number): number => value;
  const place = (value: number): number =>
    start + ((end - start) * (warp(value) - warp(low))) / (warp(high) - warp(low));
  const ticks = axisTicks(scale, low, high, 6).map((tick) => ({
    at: place(tick),
    text: formatTick(scale, tick, low, high),
  }));
  return { place, ticks };
}

function curve({ points, colour, style }: Series, x: Ruling, y: Ruling): Markup {
  const places = points.map(([across, up]) =>
    up === null ? null : [x.place(across), y.place(up)],
  );
  const moves = places.map(
    (place, at) => place !== null && markup`${places[at - 1] ? 'L' : 'M'}${place[0]} ${place[1]}`,
  );
  const dots = places.map(
    (place) => place !== null && markup`<circle cx="${place[0]}" cy="${place[1]}" r="2.5"/>`,
  );
  const isThin = style === 'faint' || style === 'dashed';
  return markup`<g fill="${colour}" opacity="${style === 'faint' ? 0.3 : 1}">
<path d="${moves}" fill="none" stroke="${colour}" stroke-width="${isThin ? 1 : 1.75}"
  stroke-dasharray="${style === 'dashed' ? '5 4' : 'none'}"/>${style === 'points' && dots}</g>`;
}

/** The curves within a frame, and the axes around it. */
export function drawingOf(chart: Chart, frame: typeof FRAME): Markup {
  const [x, y] = [rulingOf(chart, 'x', frame), rulingOf(chart, 'y', frame)];
  const { left, right, top, bottom } = frame;
  const verticals = x.ticks.map(
    ({ at, text }) => markup`<path stroke="#e6e8ec" d="M${at} ${top}V${bottom}"/>
<text x="${at}" y="${bottom + 15}" text-anchor="middle">${text}</text>`,
  );
  const horizontals = y.ticks.map(
    ({ at, text }) => markup`<path stroke="#e6e8ec" d="M${left} ${at}H${right}"/>
<text x="${left - 6}" y="${at + 4}" text-anchor="end">${text}</text>`,
  );
  return markup`<text class="title" x="${left}" y="${top - 12}">${chart.y.label}</text>
<text x="${(left + right) / 2}" y="${bottom + 33}" text-anchor="middle">${chart.x.label}</text>
${verticals}${horizontals}${chart.series.map((series) => curve(series, x, y))}`;
}

/** With its key, as an HTML figure. */
export function plotOf(chart: Chart): Markup {
  const labelled = chart.series.filter(({ label }) => label);
  const key = labelled.map(
    ({ label, colour }) => markup`<span><b style="color: ${colour}">━</b> ${label}</span>`,
  );
  return markup`<figure class="plot">
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${chart.y.label} against ${chart.x.label}">
${drawingOf(chart, FRAME)}
</svg>${key.length > 1 && markup`<figcaption>${key}</figcaption>`}</figure>`;
}
