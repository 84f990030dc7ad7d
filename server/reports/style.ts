import { Markup } from './markup';

export const STYLE = new Markup(`
body { max-width: 802px; margin: 40px auto; padding: 0 20px; color: #20242b; background: #fff;
  font: 15px/1.5 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0 0 12px; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 36px 0 10px; font-size: 18px; }
h3 { margin: 20px 0 6px; font-size: 15px; }
.verdict, .finding { margin: 8px 0; padding: 8px 14px; border-left: 4px solid #99a; background: #f5f6f8; }
.verdict { font-weight: 600; }
.verdict.good { border-color: #2e7d32; background: #eef7ee; }
.verdict.bad, .finding.error { border-color: #c62828; background: #fdeeee; }
.verdict.doubtful, .finding.warning { border-color: #c98a06; background: #fdf6e4; }
.passed { color: #2e7d32; }
.missed { color: #c62828; font-weight: 600; }
.note, footer { color: #667; font-size: 13px; }
footer { margin-top: 36px; }
a { color: #1a66c2; }
table { width: 100%; margin: 10px 0; border-collapse: collapse; font-size: 14px; text-align: right; }
th { border-bottom: 1px solid #99a; }
td { border-bottom: 1px solid #e6e8ec; }
th, td { padding: 4px 10px; }
tr > :first-child { text-align: left; }
figure { margin: 12px 0; break-inside: avoid; }
svg { display: block; width: 100%; height: auto; }
.picture { overflow: hidden; border: 1px solid #e6e8ec; border-radius: 6px; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(320px, 1fr)); gap: 0 20px; }
.plot text { fill: #556; font-size: 11px; }
.plot .title { fill: #20242b; font-size: 12px; font-weight: 600; }
figcaption { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 14px; font-size: 12px; }
code, .source { font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; }
.source { padding: 12px 12px 12px 52px; border-radius: 6px; background: #f5f6f8; white-space: pre-wrap; }
.source ::marker { color: #99a; }
.source li { min-height: 1.55em; padding-left: 8px; }
.source :target { background: #fdf0c4; }
`);
