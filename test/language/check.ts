// Text in, expected out. ‹ and › mark the range of a diagnostic, and ┃ marks the cursor.
import path from 'node:path';
import { expect } from 'vitest';
import { compile } from '../../server/language';
import { applyEdits } from '../../server/language/diagnostics';
import { evaluator } from '../../solver/problem/evaluate';

export const FOLDER = path.resolve('problems');

export const PLATE = `physics plane_stress
domain rectangle((0, 0), (1 m, 1 m))
material steel { young = 210 GPa; poisson = 0.3 }
on x == 0 { fixed }
`;

export const WALL = `physics heat
domain rectangle((0, 0), (1 m, 1 m))
material steel { conductivity = 52 W/(m*K) }
on x == 0 { T = 20 degC }
`;

export const SQUARE = `physics diffusion
domain rectangle((0, 0), (1, 1))
material a { conductivity = 1 }
on x == 0 { u = 0 }
`;

function fileDimension(file) {
  if (file.includes('missing')) throw new Error('there is no such file.');
  return file.includes('damaged') ? undefined : file.includes('solid') ? 3 : 2;
}

export function compiled(text, options = {}) {
  return compile(text, { folder: FOLDER, fileDimension, ...options });
}

/** The problem of a text that has no diagnostic at all. */
export function lowered(text, options = {}) {
  const { diagnostics, problem, isSolvable } = compiled(text, options);
  expect(diagnostics).toEqual([]);
  expect(isSolvable).toBe(true);
  expect(problem.omitted).toEqual([]);
  return problem;
}

/** In SI units. A vector gives a list. */
export function valueOf(expression, base = SQUARE) {
  const { components } = lowered(`${base}report value_ = ${expression}`).reports.at(-1);
  const numbers = components.map((component) => evaluator(component)([]));
  return numbers.length === 1 ? numbers[0] : numbers;
}

/** `base` with `change` added, or with the part before ` → ` replaced by the part after it. */
export function changed(base, change) {
  const [old, replacement] = change.split(' → ');
  if (replacement === undefined) return `${base}${change}\n`;
  expect(base).toContain(old);
  return base.replace(old, () => replacement);
}

/** The text has one diagnostic, on the marked range. With `mended`, its first fix writes that. */
export function expectMistake(marked, code, says, mended?, options = {}) {
  const text = marked.replace(/[‹›]/g, '');
  const { diagnostics, isSolvable } = compiled(text, options);
  const range = { start: marked.indexOf('‹'), end: marked.indexOf('›') - 1 };
  expect(diagnostics).toMatchObject([{ code, range, message: expect.stringContaining(says) }]);
  expect(isSolvable).toBe(diagnostics[0].severity !== 'error');
  if (mended === undefined) return;

  const fixed = applyEdits(text, diagnostics[0].fixes[0].edits);
  expect(fixed).toContain(mended);
  lowered(fixed);
}

export function atCursor(marked) {
  const text = marked.replace('┃', '');
  return { text, offset: marked.indexOf('┃'), model: compiled(text).model };
}
