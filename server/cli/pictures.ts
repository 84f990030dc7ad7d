// `--png` and `--html`, and the options that say what they show.
import path from 'node:path';
import { displacementOf, fieldsOf } from '../../solver/drawing/fields';
import { clipAlong, DEFAULT_LOOK, type Look } from '../../solver/drawing/look';
import { COORDINATES } from '../../solver/problem/expression';
import type { Problem } from '../../solver/problem/problem';
import { CallError } from '../runs/files';
import type { Run } from '../runs/run';
import type { SolveFlags } from './call';
import type { Source } from './source';

/** Nothing if no picture is asked for. Refuses, before any solve, what could not be shown. */
export function lookOf(flags: SolveFlags, problem: Problem | undefined): Look | undefined {
  const { field, showMesh = false, deformed = false, clip } = flags;
  if (!problem || (flags.png === undefined && flags.html === undefined)) {
    if (field === undefined && !showMesh && !deformed && !clip) return undefined;
    throw usage('--field, --show-mesh, --deformed and --clip need --png or --html');
  }
  const names = fieldsOf(problem).map(({ name }) => name);
  if (field !== undefined && !names.includes(field)) {
    throw usage(`There is no field ${field}. Choose from: ${names.join(', ')}`);
  }
  if (deformed && displacementOf(problem).length === 0) {
    throw usage(`--deformed needs a displacement, and ${problem.physics.name} has none`);
  }
  if (clip && problem.dimension !== 3) throw usage('--clip needs a solid');

  const cut = clip ? clipAlong(COORDINATES.indexOf(clip)) : undefined;
  return { ...DEFAULT_LOOK, field, showsMesh: showMesh, isDeformed: deformed, clip: cut };
}

function usage(message: string): CallError {
  return new CallError('usage', `${message}.`);
}

/** Returns what went wrong. */
export async function writePictures(
  run: Run,
  { file, text, compilation }: Source,
  flags: SolveFlags,
  look: Look,
): Promise<CallError[]> {
  const { writeReport } = await import('../reports/write');
  const report = { run, name: path.basename(file), text, compilation, overrides: flags.set, look };
  const faults: CallError[] = [];
  for (const format of ['png', 'html'] as const) {
    const target = flags[format];
    const { fault } = target === undefined ? {} : await writeReport(format, target, report);
    if (fault) faults.push(new CallError(fault.code, fault.message));
  }
  return faults;
}
