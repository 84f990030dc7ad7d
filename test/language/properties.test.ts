import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatText } from '../../server/language';
import { completionAt } from '../../server/language/services/completion';
import { helpFor } from '../../server/language/services/hover';
import { callAt } from '../../server/language/services/signatures';
import { foldsOf, outlineOf } from '../../server/language/services/structure';
import { mentionsOf } from '../../server/language/services/symbols';
import { parse } from '../../server/language/syntax/parse';
import { compiled } from './check';

const RUNS = { seed: 20, numRuns: 400 };

const RICH = `# A plate
physics plane_stress
let r = 10 mm # the hole
let hole = disc((0, 0), r)
let ramp(a, b) = if a > b then 1 else a / b
domain rectangle((0, 0), (100 mm, 50 mm)) - hole -
  slit((50 mm, 0), (50 mm, 5 mm))
material steel { young = 210 GPa; poisson = 0.3; expansion = 1e-5 1/K }
material soft in x > 60 mm and not hole {
  young = 70e3 N/mm^2 * (1 + random(1, 4))
  poisson = 0.3
}
on x == 0 or y == 0 { symmetry }
in soft { temperature_change = 30 degC - 20 degC }
at (100 mm, 0) { force = (0, -1 kN/m) }
on x == 100 mm { traction = 80 MPa * ramp(y, r) * normal }
solver { preconditioner = multigrid { cycle = W } }
compare [jacobi, multigrid { cycle = V }]
exact displacement = (x^2 / r, 0)
sweep r in [5 mm, 10 mm]
report peak = max(von_mises in steel) as MPa
report tip = grad(ux) at (r, r).x
expect reaction(on x == 0).x = -4 kN/mm within 1 %
`;

const PIECES = RICH.match(/[\w.]+|\s+|[^]/g);

const piece = fc.oneof(
  fc.constantFrom(...PIECES),
  fc.constantFrom(
    '\n',
    ';',
    '{',
    '}',
    '(',
    ')',
    '[',
    ']',
    '"',
    '=',
    '..',
    '&',
    '%',
    '0',
    'z',
    '#\n',
  ),
  fc.string({ unit: 'binary', maxLength: 2 }),
);

/** The rich text with a few pieces removed, added or replaced. */
const mutant = fc
  .array(fc.tuple(fc.nat(PIECES.length - 1), fc.nat(3), fc.option(piece)), {
    minLength: 1,
    maxLength: 3,
  })
  .map((changes) => {
    const pieces = [...PIECES];
    for (const [at, count, added] of changes) pieces.splice(at, count, added ?? '');
    return pieces.join('');
  });

const soup = fc.array(piece, { maxLength: 40, size: 'max' }).map((pieces) => pieces.join(' '));
const anyText = fc.oneof(
  mutant,
  mutant,
  soup,
  fc.nat(RICH.length).map((end) => RICH.slice(0, end)),
);

test('the text that the others start from is sound', () => {
  expect(compiled(RICH).diagnostics).toEqual([]);
  expect(formatText(RICH)).toBe(RICH);
});

test('any text compiles to a whole problem or to an error inside the text', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const { diagnostics, isSolvable, problem } = compiled(text);
      expect(isSolvable).toBe(diagnostics.every(({ severity }) => severity !== 'error'));
      if (isSolvable) expect(problem.omitted).toEqual([]);
      for (const { range, fixes, message } of diagnostics) {
        expect(message).not.toMatch(/undefined|\[object|NaN/);
        for (const { start, end } of [
          range,
          ...fixes.flatMap(({ edits }) => edits.map((edit) => edit.range)),
        ]) {
          expect(0 <= start && start <= end && end <= text.length).toBe(true);
        }
      }
    }),
    RUNS,
  );
});

test('every service answers anywhere in any text', () => {
  fc.assert(
    fc.property(anyText, fc.nat(), (text, place) => {
      const { model } = compiled(text);
      const offset = place % (text.length + 1);
      const { start, end } = completionAt(model, offset)?.range ?? {
        start: offset,
        end: offset,
      };
      expect(start <= offset && offset <= end).toBe(true);
      callAt(model, offset);
      foldsOf(model);
      for (const { sense } of mentionsOf(model)) helpFor(model, sense);
      for (const { name, range, head } of outlineOf(model)) {
        expect(name !== '' && range.start <= head.start && head.end <= range.end).toBe(true);
      }
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
});

test('formatting keeps the meaning and the comments, and is done after once', () => {
  const respaced = fc
    .array(fc.constantFrom(' ', '  ', '\t'), { minLength: 7, maxLength: 7 })
    .map((gaps) => RICH.replace(/ /g, (_, at) => gaps[at % 7]));
  const comments = (text) => parse(text).comments.map(({ image }) => image.trimEnd());
  fc.assert(
    fc.property(fc.oneof(mutant, respaced), (text) => {
      const formatted = formatText(text);
      if (formatted === undefined) return;
      expect(formatText(formatted)).toBe(formatted);
      expect(compiled(formatted).fingerprint).toBe(compiled(text).fingerprint);
      expect(comments(formatted)).toEqual(comments(text));
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
});
