import fs from 'node:fs';
import path from 'node:path';
import { deserialize } from 'node:v8';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { PREVIEW } from '../../server/protocol-preview';
import { Editor } from './harness';

const BAR = `physics diffusion
let hot = 3
domain rectangle((0, 0), (2, 1))
material unit { conductivity = 1 }
on x == 0 { u = 0 }
on x == 2 { u = hot }
report middle = u at (1, 0.5)
`;

let editor;
beforeAll(async () => void (editor = await Editor.start()));
afterAll(() => editor.stop());

function follow(text) {
  const file = editor.open(text);
  void editor.notify(PREVIEW.follow, { uri: file.uri });
  const state = (test) =>
    editor.until(() => {
      const last = editor.messages(PREVIEW.state).at(-1);
      return last?.uri === file.uri && test(last) && last;
    });
  const view = async (run, view) => {
    const target = path.join(editor.folder, 'view');
    await editor.request(PREVIEW.view, { uri: file.uri, run, view, file: target });
    return deserialize(fs.readFileSync(target));
  };
  return { file, state, view };
}

const LEGEND = { kind: 'legend', subject: { step: 0, field: 'u' } };

it('shows the model before any solve, with the place of each part in the text', async () => {
  const { file, state, view } = follow(BAR);
  const { modelRun, solve } = await state(({ modelRun }) => modelRun);
  expect(solve).toBeUndefined();
  expect((await view(modelRun, { kind: 'surface' })).positions).toBeInstanceOf(Float32Array);
  const { parts } = await view(modelRun, { kind: 'model' });
  const { source } = parts.findLast(({ kind }) => kind === 'condition');

  file.replace('physics', '# A comment moves the lines, and changes no picture.\nphysics');
  const moved = await state(({ excerpts }) => excerpts[source].range.start.line === 6);
  expect(moved.modelRun).toBe(modelRun);
  expect(parts.filter((part) => !moved.excerpts[part.source])).toEqual([]);
});

it('keeps a solution, as stale, until the next one, and then lets it go', async () => {
  const { file, state, view } = follow(BAR);
  await file.solve();
  const [first] = (await state(({ solve }) => solve?.study.cases[0].outcome === 'ok')).solve.runs;

  file.replace('hot = 3', 'hot = 5');
  await state(({ solve, modelRun }) => solve.isStale && modelRun > first);
  expect((await view(first, LEGEND)).max.value).toBeCloseTo(3, 6);

  await file.solve();
  const [second] = (await state(({ solve }) => !solve.isStale)).solve.runs;
  expect((await view(second, LEGEND)).max.value).toBeCloseTo(5, 6);
  await expect(view(first, LEGEND)).rejects.toThrow('no longer kept');
});

it('has a run and results for each case of a sweep', async () => {
  const { file, state, view } = follow(`${BAR}sweep hot in [2, 8]`);
  await file.solve();
  const { solve } = await state(({ solve }) => solve?.study.cases[1].outcome);
  expect(solve.study.cases[1].reports[0].components[0]).toBeCloseTo(4, 6);
  expect((await view(solve.runs[0], LEGEND)).max.value).toBeCloseTo(2, 6);
  expect((await view(solve.runs[1], LEGEND)).max.value).toBeCloseTo(8, 6);
});

it("passes on the solver's first error, and still draws the model", async () => {
  const { state, view } = follow(BAR.replace('x == 2', 'x == 7'));
  const { error, modelRun } = await state(({ error }) => error);
  expect(error.range.start.line).toBe(5);
  expect((await view(modelRun, { kind: 'model' })).bounds.high).toEqual([2, 1, 0]);
});

it('exports a report of the text as it stands, with the look that is given', async () => {
  const { file } = follow(BAR);
  const target = path.join(editor.folder, 'bar.html');
  expect(await file.command('lamella.export', 'html', target, { field: 'flux.x' })).toEqual([
    target,
  ]);
  expect(fs.readFileSync(target, 'utf8')).toMatch(/>flux\.x<[^]*let hot = 3/);
});
