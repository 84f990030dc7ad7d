// Turns the place where the grammar stopped into a message that names the cause and the mend.
import type { Mistake } from '../../diagnostics';
import { code } from '../../wording';
import { foreignSign } from './foreign-signs';
import { openBrackets, syntax, type Explanation, type Failure, type Scene } from './scene';
import * as statementErrors from './statement-errors';
import * as T from '../tokens';
import { is, STARTERS } from '../tokens';
import * as valueErrors from './value-errors';

/** The first that knows the mistake explains it. */
const EXPLANATIONS: Explanation[] = [
  ({ text, clause, index }) => foreignSign(text, clause, index),
  statementErrors.notAStatement,
  valueErrors.leadingOperator,
  valueErrors.digits,
  valueErrors.units,
  valueErrors.bracketedUnit,
  valueErrors.brackets,
  statementErrors.betweenSettings,
  statementErrors.equalsSigns,
  statementErrors.badName,
  statementErrors.missingPart,
  statementErrors.afterSelector,
  statementErrors.regionOutsideCall,
  valueErrors.misplacedParts,
  valueErrors.missingOperator,
];

export function explain(failure: Failure): Mistake {
  const { clause, index } = failure;
  const [previous, found, next] = [clause[index - 1], clause[index], clause[index + 1]];
  const scene = { ...failure, previous, found, next, open: openBrackets(clause.slice(0, index)) };
  for (const explanation of EXPLANATIONS) {
    const mistake = explanation(scene);
    if (mistake) return mistake;
  }
  return plainly(scene);
}

const FORMS = new Map([
  [STARTERS.physics, 'physics heat'],
  [STARTERS.let, 'let width = 10 mm'],
  [STARTERS.shell, 'shell roof(a in 0 .. 1, b in 0 .. 2) { … }'],
  [STARTERS.domain, 'domain rectangle((0, 0), (2, 1))'],
  [STARTERS.material, 'material steel in x < 1 { … }'],
  [STARTERS.on, 'on x == 0 { … }'],
  [STARTERS.in, 'in domain { … }'],
  [STARTERS.at, 'at (0, 0) { … }'],
  [STARTERS.mesh, 'mesh { size = 0.1 }'],
  [STARTERS.adapt, 'adapt { accuracy = 1 % }'],
  [STARTERS.solver, 'solver { method = direct }'],
  [STARTERS.exact, 'exact u = x * y'],
  [STARTERS.report, 'report peak = max(u)'],
  [STARTERS.expect, 'expect peak = 2 within 1 %'],
  [STARTERS.sweep, 'sweep width in [1, 2, 3]'],
  [STARTERS.compare, 'compare [jacobi, multigrid]'],
]);

function plainly({ clause, found, previous, expected, kind }: Scene): Mistake {
  const form = kind === 'statement' ? FORMS.get(clause[0].tokenType) : 'name = value';
  const example = form ? ` The form is ${code(form)}.` : '';
  if (!found) {
    const last = clause[clause.length - 1];
    const isMidway = expected === 'a value' && clause.length > 1;
    return syntax(
      `Expected ${expected} after ${code(last.image)}.${isMidway ? '' : example}`,
      last,
    );
  }
  const range = is(found, T.Braces) ? { start: found.start, end: found.start + 1 } : found;
  if (expected === '')
    return syntax(`The ${kind} should end before ${code(found.image)}.${example}`, range);
  const place = previous ? ` after ${code(previous.image)}` : '';
  const isInValue =
    ['a value', '`)`', '`]`', '`then`'].includes(expected) && previous !== clause[0];
  return syntax(
    `Expected ${expected}${place}, not ${code(found.image)}.${isInValue ? '' : example}`,
    range,
  );
}
