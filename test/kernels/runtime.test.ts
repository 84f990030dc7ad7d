import { expect, test } from 'vitest';
import { Arena, withArena } from '../../solver/kernels/arena';
import { freeBytes, OutOfMemory } from '../../solver/kernels/heap';
import { useThreads } from '../../solver/kernels/pool';
import { combine, dot } from '../../solver/linalg/vectors';

test('freed memory comes back whole and zeroed', () => {
  const before = freeBytes();
  const arenas = [new Arena(), new Arena(), new Arena()];
  arenas.forEach((arena) => arena.reals(1000).fill(7));
  [1, 0, 2].forEach((index) => arenas[index].free());
  expect(freeBytes()).toBe(before);
  withArena((arena) => expect(arena.reals(4000).every((value) => value === 0)).toBe(true));
});

test('an allocation beyond the address space is refused', () => {
  expect(() => withArena((arena) => arena.reals(2 ** 30))).toThrow(OutOfMemory);
});

test('a kernel refuses an array that it cannot reach', () => {
  expect(() => dot(new Float64Array(2), new Float64Array(2))).toThrow(/Arena/);
});

test('sums are the same to the last bit on one thread and on two', () => {
  const length = 1_000_001;
  const sums = [1, 2].map((threads) =>
    withArena((arena) => {
      useThreads(threads);
      const x = arena.copyOfReals(Array.from({ length }, (_, index) => 1 / (index + 1)));
      const y = arena.reals(length);
      for (let round = 0; round < 500; round++) combine(1 / 500, x, 1, y);
      return dot(x, y);
    }),
  );
  expect(sums[1]).toBe(sums[0]);
  expect(sums[0]).toBeCloseTo(Math.PI ** 2 / 6 - 1 / length, 10);
});
