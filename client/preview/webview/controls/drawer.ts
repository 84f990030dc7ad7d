// The plots and tables under the picture.
import type { PreviewState } from '../../../../server/protocol-preview';
import { comparisonChart, estimateChart, profileChart } from '../../../../solver/drawing/charts';
import { residualChart, sweepCharts, type Chart } from '../../../../solver/drawing/charts';
import { comparisonTable, formatCell, profileTable } from '../../../../solver/drawing/tables';
import { stepTable, sweepTable, csvOf, type Table } from '../../../../solver/drawing/tables';
import type { Model } from '../../../../solver/problem/views';
import type { Choices, Choose, Tab } from '../choices';
import { box, button, element, setPressed } from '../dom';
import { host } from '../host';
import type { Loaded } from '../loader';
import { PathForm } from './path-form';
import { Plot } from './plot';
import { caseIndex, chosenCase } from '../target';

interface Content {
  charts: Chart[];
  /** For the CSV file. That of a study is also shown. */
  table?: Table;
}

const TABS: Record<Tab, string> = {
  Convergence: 'The residual of each solve and the error of each step',
  Line: 'The field along a line or an edge',
  Sweep: 'The reports over the swept values',
  Compare: 'The preconditioners side by side',
};

function tabsOf(state: PreviewState, choices: Choices): Tab[] {
  const tabs: Tab[] = ['Convergence', 'Line'];
  if (state.solve?.study.parameters.length) tabs.push('Sweep');
  if (chosenCase(state, choices)?.comparisons.length) tabs.push('Compare');
  return tabs;
}

/** Nothing if the plots are folded away. */
export function openTab(state: PreviewState, choices: Choices, model?: Model): Tab | undefined {
  if (!choices.showsPlots || !state.solve) return undefined;
  const tabs = tabsOf(state, choices);
  const first = model?.dimension === 1 ? 'Line' : tabs[0];
  return tabs.find((tab) => tab === choices.tab) ?? tabs.at(2) ?? first;
}

function contentOf(tab: Tab, state: PreviewState, choices: Choices, loaded?: Loaded): Content {
  const solved = chosenCase(state, choices);
  if (!state.solve || !solved) return { charts: [] };
  const { study } = state.solve;
  const { comparisons } = solved;
  switch (tab) {
    case 'Convergence':
      return {
        charts: [residualChart(solved, choices.step), estimateChart(solved)],
        table: stepTable(solved),
      };
    case 'Sweep':
      return { charts: sweepCharts(study), table: sweepTable(study) };
    case 'Compare':
      return { charts: [comparisonChart(comparisons)], table: comparisonTable(comparisons) };
    case 'Line':
      if (!loaded?.profile || !loaded.legend) return { charts: [] };
      return {
        charts: [profileChart(loaded.profile, loaded.legend, loaded.model)],
        table: profileTable(loaded.profile, loaded.legend, loaded.model),
      };
  }
}

export class Drawer {
  private readonly tabs = Object.entries(TABS).map(([tab, title]) =>
    button(tab, `${title}. Click again to fold away.`, () => {
      this.choose({ tab: tab as Tab, showsPlots: tab !== this.tab, isDrawingPath: false });
    }),
  );
  private readonly csv = button('Save CSV…', 'Save these numbers', () => this.save());
  private readonly form: PathForm;
  private readonly plots: Plot[] = [];
  private readonly charts = box('charts');
  private readonly sheet = Object.assign(box('sheet'), { tabIndex: 0 });
  private readonly body = box('body', this.charts, this.sheet);
  readonly element: HTMLElement;
  private tab?: Tab;
  private table?: Table;
  private sheetContent = '';

  constructor(
    private readonly choose: Choose,
    private readonly onPathPoint: (index: number | undefined) => void,
  ) {
    this.form = new PathForm(choose);
    const tabs = box('row tabs', ...this.tabs, box('gap'), this.csv);
    this.element = element('section', { className: 'drawer' }, tabs, this.form.element, this.body);
  }

  show(state: PreviewState, choices: Choices, loaded: Loaded | undefined): void {
    const tab = (this.tab = openTab(state, choices, loaded?.model));
    this.element.classList.toggle('of-line', loaded?.model.dimension === 1);
    const offered: string[] = tabsOf(state, choices);
    this.element.hidden = !state.solve;
    this.element.classList.toggle('stale', state.solve?.isStale ?? false);
    for (const toggle of this.tabs) {
      toggle.hidden = !offered.includes(toggle.textContent);
      setPressed(toggle, toggle.textContent === tab);
    }
    this.body.hidden = !tab;
    this.form.element.hidden = tab !== 'Line' || !loaded;
    if (loaded) this.form.show(loaded.model, choices);

    const { charts, table }: Content = tab
      ? contentOf(tab, state, choices, loaded)
      : { charts: [] };
    this.table = table;
    this.csv.hidden = !table;
    this.showCharts(charts);
    const isStudy = tab === 'Sweep' || tab === 'Compare';
    this.showSheet(isStudy ? table : undefined, tab === 'Sweep' ? caseIndex(state, choices) : -1);
  }

  private showCharts(charts: Chart[]): void {
    while (this.plots.length < charts.length) {
      const plot = new Plot((index) => this.onPathPoint(this.tab === 'Line' ? index : undefined));
      this.plots.push(plot);
      this.charts.append(plot.element);
    }
    this.plots.forEach((plot, index) => (plot.element.hidden = index >= charts.length));
    charts.forEach((chart, index) => this.plots[index].show(chart));
  }

  /** A click on a row of a sweep shows its case. */
  private showSheet(table: Table | undefined, chosen: number): void {
    this.sheet.hidden = !table;
    const content = JSON.stringify([table, chosen]);
    if (!table || content === this.sheetContent) return;
    this.sheetContent = content;
    const head = element('tr', {}, ...table.columns.map((name) => element('th', {}, name)));
    const rows = table.rows.map((cells, index) => {
      const row = element('tr', {}, ...cells.map((cell) => element('td', {}, formatCell(cell))));
      if (chosen < 0) return row;
      const onclick = (): void => this.choose({ sweepCase: index });
      return Object.assign(row, { onclick, ariaCurrent: String(index === chosen) });
    });
    this.sheet.replaceChildren(element('table', {}, head, ...rows));
  }

  private save(): void {
    if (!this.table || !this.tab) return;
    host.postMessage({ kind: 'csv', name: this.tab.toLowerCase(), text: csvOf(this.table) });
  }
}
