// The examples with slips in them.
import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { compile } from '../../server/language';
import { analyse } from '../../solver/analysis/analyse';
import { fileDimension } from '../../solver/catalog';
import { seededRandom } from '../mesh/checks';

const FOLDER = path.join(import.meta.dirname, '../../examples');
const NUMBER = /(?<![\w.^])\d+(\.\d+)?(e-?\d+)?/g;
const ODD_NUMBERS = ['0', '-1', '1', '0.5', '2', '1e-12', '1e12', '1e-300', '1e300'];
const ODD_FORMULAS = ['x', '(1 / x)', 'sqrt(-1 - y^2)', 'random(1, 2)'];
const COMPARISONS = ['==', '<', '>', '>='];

export function example(name) {
  const text = fs.readFileSync(path.join(FOLDER, `${name}.fep`), 'utf8');
  return text.replace(/ *#.*/g, '').replace(/\n+/g, '\n').trim();
}

/** The text with one or two slips, most of which the language cannot see. */
export function damaged(text, seed) {
  const random = seededRandom(7919 * seed + 1);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const replaceOne = (within, pattern, replacement) => {
    const match = pick([...within.matchAll(pattern)]);
    if (!match) return within;
    const end = match.index + match[0].length;
    return within.slice(0, match.index) + replacement(match[0]) + within.slice(end);
  };
  const slips = [
    [NUMBER, () => pick(ODD_NUMBERS)],
    [NUMBER, () => pick(ODD_NUMBERS)],
    [NUMBER, () => pick(text.match(NUMBER))],
    [NUMBER, (number) => `${pick(ODD_FORMULAS)} * ${number}`],
    [/^.*[^{]$/gm, (line) => pick(['', `${line}\n${line}`])],
    [/==|[<>]=?/g, () => pick(COMPARISONS)],
    [/ [-+&*/] /g, () => ` ${pick([...'-+&*/'])} `],
    [/\b[xyz]\b/g, () => pick([...'xyz'])],
  ];
  let result = text;
  for (let left = pick([1, 2]); left > 0; left--) result = replaceOne(result, ...pick(slips));
  return result;
}

/**
 * How far a text gets, and whatever shows a fault of ours and not of the text. A solve is followed
 * to its first results.
 */
export function tried(text, kind = 'inspect', folder = FOLDER) {
  const { diagnostics, problem, isSolvable, diagnosticOf } = compile(text, {
    folder,
    fileDimension,
  });
  const messages = [...diagnostics];
  const faults = [];
  let outcome = isSolvable ? 'ok' : 'refused';
  const options = { threads: 1, gmsh: path.join(folder, 'no-gmsh') };
  // The editor also inspects what is left of a text with mistakes.
  const request = { kind: isSolvable ? kind : 'inspect', id: 0, problem, options };
  for (const event of problem ? analyse(request) : []) {
    if (event.kind === 'finding') messages.push(diagnosticOf(event.finding));
    if (event.kind === 'done' && isSolvable) outcome = event.outcome;
    if (event.kind !== 'results') continue;
    faults.push(...event.results.reports.filter(isBogus).map((report) => inspect(report)));
    break;
  }
  return {
    outcome,
    faults: [...faults, ...messages.filter(isOurFault).map(({ message }) => message)],
  };
}

function isBogus({ components, error, verdict }) {
  return verdict === 'converged' && ![...components, error ?? 0].every(Number.isFinite);
}

function isOurFault({ code, message }) {
  const leaks = code === 'not-finite' ? /undefined|\[object/ : /undefined|\[object|NaN|Infinity/;
  return code === 'internal-error' || leaks.test(message);
}
