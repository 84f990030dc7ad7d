// How long the editor takes to answer an edit, over a real LSP connection. Exits with 1 on a miss.
import fs from 'node:fs';
import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { layOut } from '../../server/runs/tables';
import { Editor } from '../lsp/harness';
import { ENDLESS } from '../runs/problems';

const PLATE = fs.readFileSync('examples/plate-with-hole.fep', 'utf8');
const WARM_UP_EDITS = 6;
const TIMED_EDITS = 40;
const TYPING_PAUSE_MILLISECONDS = 120;

const rows = [['milliseconds', 'median', '95 %', 'target', '']];

/** The plate, filled up with the statements that long files are made of. */
function longProblem(lineCount) {
  const lines = [...PLATE.trimEnd().split('\n'), 'let typed = 1 mm + 2 mm'];
  for (let k = 0; lines.length < lineCount; k++) {
    lines.push(
      `# Gauge ${k}`,
      `let reach${k} = 20 mm + ${k % 70} mm * cos(${k % 90} deg)`,
      `let gauge${k} = (reach${k}, sqrt(2) * ${1 + (k % 30)} mm)`,
      `report stress${k} = (sxx + syy) at gauge${k} as MPa`,
      `expect abs(stress${k}) < 400 MPa`,
    );
  }
  return `${lines.slice(0, lineCount).join('\n')}\n`;
}

/** `edit` resolves when its answer has come. The clock does not run during `rest`. */
async function measure(name, target, edit, rest = () => sleep(TYPING_PAUSE_MILLISECONDS)) {
  const times = [];
  for (let round = 0; round < WARM_UP_EDITS + TIMED_EDITS; round++) {
    const start = performance.now();
    await edit(round);
    if (round >= WARM_UP_EDITS) times.push(performance.now() - start);
    await rest();
  }
  times.sort((a, b) => a - b);
  const [median, high] = [0.5, 0.95].map((share) => times[Math.floor(share * times.length)]);
  if (median >= target) process.exitCode = 1;
  rows.push([
    name,
    median.toFixed(1),
    high.toFixed(1),
    String(target),
    median < target ? 'met' : 'MISSED',
  ]);
}

async function measureTyping(editor, lineCount, target, suffix = '') {
  const file = editor.open(longProblem(lineCount));
  await file.diagnostics();
  await measure(`keystroke to diagnostics, ${lineCount} lines${suffix}`, target, async (round) => {
    const isWrong = round % 2 === 0;
    const [right, wrong] = ['1 mm + 2 mm', '1 mm + 2 MPa'];
    file.replace(isWrong ? right : wrong, isWrong ? wrong : right);
    await file.diagnostics((list) => list.some(({ severity }) => severity === 1) === isWrong);
  });
  await file.close();
}

async function measureLiveSolve(editor, name, rest) {
  const file = editor.open(PLATE);
  await file.reaches('solved');
  const edit = async (round) => {
    const [radius] = /let radius = .*/.exec(file.text);
    file.replace(radius, `let radius = ${10.1 + round / 10} mm`);
    // An editor asks for the hints when it is told to refresh them.
    const refreshes = () => editor.messages('workspace/inlayHint/refresh').length;
    let seen = refreshes();
    await editor.until(async () => {
      if (refreshes() === seen) return false;
      seen = refreshes();
      return /^[=≈] \d/.test(await file.hintAt('report peak'));
    });
  };
  await measure(`edit to first new report, ${name}`, 200, edit, () => rest(file));
  await file.close();
}

async function main() {
  const editor = await Editor.start({ settings: { live: { mode: 'onType', budget: 60 } } });
  await measureTyping(editor, 200, 30);
  await measureTyping(editor, 2000, 150);
  await measureLiveSolve(editor, 'after a solve', (file) =>
    editor.until(async () => (await file.hintAt('report peak')).startsWith('=')),
  );
  await measureLiveSolve(editor, 'cutting a solve short', () => undefined);

  const large = editor.open(ENDLESS.replace('marking = 5 %; ', ''));
  let isMeasuring = true;
  const solving = (async () => {
    while (isMeasuring) await large.solve();
  })();
  await editor.until(async () => /\d{2} \d{3} unknowns/.test(await large.hintAt('adapt')));
  await measureTyping(editor, 200, 30, ', during a large solve');
  await measureTyping(editor, 2000, 150, ', during a large solve');
  isMeasuring = false;
  await large.command('lamella.cancel');
  await solving;
  await editor.stop();

  console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}`);
  console.log(layOut(rows).join('\n'));
}

void main();
