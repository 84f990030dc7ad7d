// Draws a chart with uPlot.
import uPlot from 'uplot';
import { axisRange, type Chart, type Series } from '../../../../solver/drawing/charts';
import { parseColour } from '../../../../solver/drawing/colours';
import { axisTicks, formatTick } from '../../../../solver/drawing/ticks';
import { formatNumber } from '../../../../solver/problem/wording';
import { box } from '../dom';
import { currentTheme, type Theme } from '../theme';

function faded(colour: string, opacity: number): string {
  return `rgba(${parseColour(colour).join(',')},${opacity})`;
}

function seriesOptions({ colour, style }: Series): uPlot.Series {
  return {
    stroke: style === 'faint' ? faded(colour, 0.25) : colour,
    width: style === 'faint' || style === 'dashed' ? 1 : 1.75,
    dash: style === 'dashed' ? [5, 4] : undefined,
    pxAlign: 0,
    points: { show: style === 'points', size: 5, fill: colour },
  };
}

export class Plot {
  private readonly title = box('title');
  private readonly readout = box('readout');
  private readonly area = box('area');
  readonly element = Object.assign(box('plot', box('head', this.title, this.readout), this.area), {
    role: 'img',
  });
  private plot?: uPlot;
  private chart?: Chart;
  /** All that the plot was built from, but the points. */
  private look = '';
  private points = '';

  /** `onPoint` hears which point the pointer is nearest to. */
  constructor(private readonly onPoint?: (index: number | undefined) => void) {
    new ResizeObserver(() => this.plot?.setSize(this.size())).observe(this.area);
  }

  show(chart: Chart): void {
    this.chart = chart;
    const theme = currentTheme();
    const look = JSON.stringify([theme, chart], (key, value: unknown) =>
      key === 'points' ? undefined : value,
    );
    const points = JSON.stringify(chart.series.map((series) => series.points));
    if (look === this.look && points === this.points) return;

    const tables = chart.series.map(({ points }): uPlot.AlignedData => [
      points.map(([x]) => x),
      points.map(([, y]) => y),
    ]);
    const data: uPlot.AlignedData = tables.length > 0 ? uPlot.join(tables) : [[]];
    if (look === this.look) this.plot?.setData(data);
    else this.build(chart, theme, data);
    [this.look, this.points] = [look, points];
  }

  private size(): { width: number; height: number } {
    return { width: this.area.clientWidth, height: this.area.clientHeight };
  }

  private build(chart: Chart, theme: Theme, data: uPlot.AlignedData): void {
    this.plot?.destroy();
    this.title.textContent = chart.y.label;
    this.element.ariaLabel = `Plot of ${chart.y.label} against ${chart.x.label}`;
    this.showKey();
    const scale = (name: 'x' | 'y'): uPlot.Scale => ({
      time: false,
      distr: chart[name].scale === 'logarithmic' ? 3 : 1,
      range: () => axisRange(this.chart ?? chart, name),
    });
    const options: uPlot.Options = {
      ...this.size(),
      padding: [6, 16, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { size: 7 } },
      scales: { x: scale('x'), y: scale('y') },
      axes: [this.axis(chart, 'x', theme), this.axis(chart, 'y', theme)],
      series: [{}, ...chart.series.map(seriesOptions)],
      hooks: { setCursor: [(plot) => this.showCursor(plot)] },
    };
    this.plot = new uPlot(options, data, this.area);
  }

  private axis(chart: Chart, name: 'x' | 'y', theme: Theme): uPlot.Axis {
    const { scale, label } = chart[name];
    const font = `11px ${theme.font}`;
    const count = (): number =>
      Math.max(2, Math.floor(name === 'x' ? this.size().width / 62 : this.size().height / 26));
    const widest = (labels: string[] | null): number =>
      Math.max(3, ...(labels ?? []).map((text) => text.length));
    return {
      font,
      stroke: faded(theme.foreground, theme.isHighContrast ? 1 : 0.8),
      grid: { stroke: faded(theme.foreground, theme.isHighContrast ? 0.35 : 0.12), width: 1 },
      ticks: { show: false },
      gap: 4,
      splits: (_plot, _axis, low, high) => axisTicks(scale, low, high, count()),
      filter: (_plot, ticks) => ticks,
      values: ({ scales }, ticks) =>
        ticks.map((tick) => formatTick(scale, tick, scales[name].min ?? 0, scales[name].max ?? 0)),
      ...(name === 'x'
        ? { size: 18, label, labelFont: font, labelSize: 15 }
        : { size: (_plot, labels) => 8 + 6.5 * widest(labels) }),
    };
  }

  private showKey(): void {
    const labelled = this.chart?.series.filter((series) => series.label) ?? [];
    const entries = labelled.map(({ label = '', colour }) => {
      const entry = box('entry', label);
      entry.style.setProperty('--swatch', colour);
      return entry;
    });
    this.readout.replaceChildren(...(entries.length > 1 ? entries : []));
  }

  private showCursor({ cursor, data }: uPlot): void {
    const index = cursor.idx ?? undefined;
    this.onPoint?.(index);
    if (index === undefined) return this.showKey();
    const values = (this.chart?.series ?? []).flatMap(({ style }, series) => {
      const value = data[series + 1][index];
      const isRead = typeof value === 'number' && (style === 'line' || style === 'points');
      return isRead ? [formatNumber(value, 5)] : [];
    });
    this.readout.textContent = `${values.join(', ') || '–'} at ${formatNumber(data[0][index], 6)}`;
  }
}
