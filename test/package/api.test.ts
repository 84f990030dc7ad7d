import { expect, test } from 'vitest';
import { check, solve } from '../../server/api';
import { ENDLESS } from '../runs/problems';

const ROD = `physics heat
let length = 2 m
domain interval(0, length)
material copper { conductivity = 400 W/(m*K) }
on x == 0 { T = 30 degC }
on x == length { T = 20 degC }
report flow = reaction(on x == 0)`;

test('solves a text, with another value for a name', async () => {
  const { outcome, reports } = await solve({ text: ROD }, { set: { length: '4 m' } });
  expect(outcome).toBe('ok');
  expect(reports.flow).toMatchObject({ unit: 'W/m^2', verdict: 'converged' });
  expect(reports.flow.value).toBeCloseTo(1000, 6);
});

test('answers a mistake with its place, and no numbers', async () => {
  const text = ROD.replace('400 W/(m*K)', '400 W');
  const diagnostics = [{ code: 'unit-mismatch', line: 4 }];
  expect(await check({ text })).toMatchObject({ passed: false, diagnostics });
  const result = await solve({ text });
  expect(result).toMatchObject({ outcome: 'invalid', diagnostics });
  expect(result.reports).toEqual({});
});

test('reads a file, and rejects one that is not there', async () => {
  expect(await check({ file: 'examples/l-shape.fep' })).toEqual({ passed: true, diagnostics: [] });
  await expect(check({ file: 'examples/none.fep' })).rejects.toThrow(/none\.fep/);
});

test('stops at a signal', async () => {
  const { outcome } = await solve({ text: ENDLESS }, { signal: AbortSignal.timeout(100) });
  expect(outcome).toBe('cancelled');
});
