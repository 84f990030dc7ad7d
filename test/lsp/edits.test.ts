import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rangeAfter, smallestEdit } from '../../server/lsp/edits';

/** What has become of `part` when the whole text is replaced. */
function followed(part, before, after) {
  const start = before.indexOf(part);
  const range = rangeAfter({ start, end: start + part.length }, [smallestEdit(0, before, after)]);
  return range && after.slice(range.start, range.end);
}

test('the smallest edit still turns one text into the other', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', 'b', '\n'), maxLength: 8 });
  const property = fc.property(texts, texts, (before, after) => {
    const { start, end, length } = smallestEdit(0, before, after);
    return (
      before.slice(0, start) + after.slice(start, start + length) + before.slice(end) === after
    );
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test('a statement is followed past lines that start like it', () => {
  const [a, b] = ['report a = 1', 'report b = 2'];
  expect(followed(b, `${b}\n`, `${a}\n${b}\n`)).toBe(b);
  expect(followed(b, `${a}\n${b}\n`, `${b}\n`)).toBe(b);
  expect(followed(a, `${a}\n${b}\n`, `${b}\n`)).toBeUndefined();
  expect(followed(a, `${a}\n`, `${a}\n${b}\n`)).toBe(a);
});

test('a statement grows and shrinks with edits inside it', () => {
  expect(followed('let a = 10 mm', 'x\nlet a = 10 mm\n', 'x\nlet a = 125 mm\n')).toBe(
    'let a = 125 mm',
  );
  expect(followed('let a = 10', 'let a = 10\nrest', 'let a = 1rest')).toBe('let a = 1');
});
