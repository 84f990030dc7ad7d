// The arguments of a call of one of the language's functions.
import { counted } from '../../../../solver/problem/wording';
import { Mistake } from '../../diagnostics';
import type { NodeOf } from '../../syntax/tree';
import { code, codeList } from '../../wording';
import type { Context } from '../context';
import type { Predicate, Value } from '../values/values';
import { callOf, FUNCTION_FORMS } from '../names/vocabulary';

export interface Call {
  context: Context;
  node: NodeOf<'call'>;
  operands: Value[];
  /** The selector after `on` or `in`. */
  region?: Predicate;
}

export type Builtin = (call: Call) => Value;

/** Wraps a function of a fixed number of arguments. */
export function taking(count: number, builtin: Builtin): Builtin {
  return (call) => {
    if (call.operands.length !== count) throw wrongCount(call.node, count);
    return builtin(call);
  };
}

export function wrongCount(node: NodeOf<'call'>, count: number, form?: string): Mistake {
  const { callee, operands } = node;
  const forms = form
    ? [form]
    : FUNCTION_FORMS.filter(({ name }) => name === callee.text).map(callOf);
  const message = `${code(callee.text)} takes ${counted(count, 'argument')}, not ${operands.length}: ${codeList(forms, 'or')}.`;
  const hasLoosePoints = !form && operands.length > count && /corner|centre|from/.test(forms[0]);
  const mend = hasLoosePoints ? ' A point stands in its own brackets: `(x, y)`.' : '';
  return new Mistake('wrong-arguments', message + mend, node);
}
