// A solve as one web page that needs no other file and runs no script.
import { version } from '../../package.json';
import { comparisonChart, estimateChart, residualChart } from '../../solver/drawing/charts';
import { sweepCharts, type Chart } from '../../solver/drawing/charts';
import { DEFAULT_LOOK, type Look } from '../../solver/drawing/look';
import { ERROR_FIELD } from '../../solver/problem/views';
import type { Compilation, TextRange } from '../language';
import { lineOf, linesOf } from '../language/lines';
import { finishedResults, type CaseState } from '../runs/case-state';
import { CallError } from '../runs/files';
import { expectationOf, findingsOf } from '../runs/findings';
import { formatJudgedReport } from '../runs/report-values';
import type { Run } from '../runs/run';
import { verdictOf } from '../runs/summary';
import { comparisonTable, stepTable, sweepTable, type Table } from '../runs/tables';
import { studyOf } from '../runs/views';
import { formatSolver } from '../runs/wording';
import { markup, type Markup } from './markup';
import { figureOfCase } from './pictures';
import { plotOf } from './plot';
import { STYLE } from './style';

export interface Report {
  run: Run;
  /** The name of the problem's file. */
  name: string;
  text: string;
  /** That of the text, which may differ from the run's in comments and spacing. */
  compilation: Compilation;
  /** Values that stood in for those of `let`s. */
  overrides?: Record<string, string>;
  look: Look;
}

/** A long sweep gets pictures of only so many cases, evenly spread. */
const MOST_PICTURED_CASES = 6;

export async function pageOf(report: Report): Promise<string> {
  const { run, name, overrides = {} } = report;
  const { tone, text } = verdictOf(run);
  const changes = Object.entries(overrides).map(([name, value]) => `${name} = ${value}`);
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${name}</title>
<style>${STYLE}</style>
<h1>${name}</h1>
<p class="verdict ${tone}">${text}.</p>
${changes.length > 0 && markup`<p>In place of the source's values: <code>${changes.join('; ')}</code></p>`}
${findings(report)}
${section('Results', [...results(run), ...expectations(report)])}
${section('Pictures', await pictures(report))}
${section('Preconditioners', comparisons(run))}
${section('Convergence', convergence(run))}
${section('Source', [source(report.text)])}
<footer>Made by Lamella ${version}.</footer>
</html>
`.source;
}

function section(title: string, content: Markup[]): Markup | false {
  return content.length > 0 && markup`<h2>${title}</h2>\n${content}`;
}

function table([headings, ...rows]: Table): Markup {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<table><tr>${headings.map((cell) => markup`<th>${cell}</th>`)}</tr>\n${body}</table>`;
}

function plots(charts: Chart[]): Markup {
  return markup`<div class="plots">${charts.map(plotOf)}</div>`;
}

function caseHeading({ label }: CaseState): Markup | false {
  return label !== '' && markup`<h3>${label}</h3>`;
}

function lineLink(text: string, { start }: TextRange): Markup {
  const line = lineOf(text, start);
  return markup`<a href="#line-${line}">Line ${line}</a>`;
}

function findings({ run, text, compilation }: Report): Markup[] {
  const found = findingsOf(run).map((finding) => compilation.diagnosticOf(finding));
  return [...compilation.diagnostics, ...found].map(
    ({ severity, message, range }) =>
      markup`<p class="finding ${severity}">${lineLink(text, range)}, ${severity}: ${message}</p>`,
  );
}

function results(run: Run): Markup[] {
  if (run.sweep) return [table(sweepTable(run)), plots(sweepCharts(studyOf(run)))];
  const { reports } = run.current.problem;
  const rows = (finishedResults(run.current)?.reports ?? []).map((result, index) => [
    reports[index].name,
    formatJudgedReport(result, reports[index].unit),
  ]);
  return rows.length > 0 ? [table([['report', 'value'], ...rows])] : [];
}

function expectations({ run, text, compilation }: Report): Markup[] {
  return compilation.anchors.expectations.flatMap((range, index) => {
    const result = expectationOf(run, index);
    if (!result) return [];
    const [tone, mark] = result.passed ? ['passed', '✓'] : ['missed', '✗'];
    return markup`<p><span class="${tone}">${mark}</span> <code>${text.slice(range.start, range.end)}</code>
<span class="note">${result.detail}</span></p>`;
  });
}

async function pictures({ run, name, look }: Report): Promise<Markup[]> {
  const solved = run.cases.filter(({ steps }) => steps.length > 0);
  const plain = { ...DEFAULT_LOOK, clip: look.clip, direction: look.direction };
  const wanted: [CaseState, Look][] = [
    ...evenlyFew(solved).map((state): [CaseState, Look] => [state, { ...look, showsModel: false }]),
    [run.cases[0], { ...plain, showsModel: true }],
  ];
  if (!run.sweep && solved.length > 0) {
    wanted.push([
      run.current,
      { ...plain, field: ERROR_FIELD, showsMesh: true, showsGlyphs: false },
    ]);
  }

  const figures: Markup[] = [];
  for (const [state, look] of wanted) {
    try {
      figures.push(
        markup`<figure class="picture">${await figureOfCase(state, name, look)}</figure>`,
      );
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      figures.push(markup`<p class="note">${error.message}</p>`);
    }
  }
  return figures;
}

function evenlyFew(cases: CaseState[]): CaseState[] {
  if (cases.length <= MOST_PICTURED_CASES) return cases;
  const stride = (cases.length - 1) / (MOST_PICTURED_CASES - 1);
  return Array.from({ length: MOST_PICTURED_CASES }, (_, at) => cases[Math.round(at * stride)]);
}

function comparisons({ cases }: Run): Markup[] {
  return cases
    .filter((state) => state.comparisons.length > 0)
    .map((state) => {
      const plot = plots([comparisonChart(state.comparisons)]);
      return markup`${caseHeading(state)}${table(comparisonTable(state.comparisons))}${plot}`;
    });
}

function convergence(run: Run): Markup[] {
  const study = studyOf(run);
  return evenlyFew(run.cases.filter(({ solver }) => solver)).map((state) => {
    const { solver, steps } = state;
    const solved = study.cases[run.cases.indexOf(state)];
    return markup`${caseHeading(state)}
<p>${solver && formatSolver(solver)} <span class="note">${solver?.reason}</span></p>
${plots([residualChart(solved), estimateChart(solved)])}
${steps.length > 0 && table(stepTable(state))}`;
  });
}

function source(text: string): Markup {
  const lines = linesOf(text.trimEnd()).map(
    (line, at) => markup`<li id="line-${at + 1}">${line}</li>`,
  );
  return markup`<ol class="source">${lines}</ol>`;
}
