import { FUNCTION_FORMS, type FunctionForm } from '../checker/names/vocabulary';
import type { Model } from '../compilation';
import * as T from '../syntax/tokens';
import { is, type Token } from '../syntax/tokens';

export type Signature = Omit<FunctionForm, 'group'>;

export interface CallAtCursor {
  signatures: Signature[];
  /** The first signature that has as many parameters as are written. */
  active: number;
  /** The index of the argument at the cursor. */
  argument: number;
}

/** The innermost call around the cursor. It goes by tokens, since the call is rarely complete. */
export function callAt(model: Model, offset: number): CallAtCursor | undefined {
  const { tokens, statements } = model.tree;
  const statement = statements.findLast(({ start }) => start < offset);
  if (!statement) return undefined;

  const open: { callee?: Token; commas: number }[] = [];
  for (
    let index = T.tokenIndexAt(tokens, statement.start + 1);
    tokens[index]?.end <= offset;
    index++
  ) {
    const [before, previous, token] = [tokens[index - 2], tokens[index - 1], tokens[index]];
    const isCall = is(token, T.Open) && is(previous, T.Name) && !is(before, T.STARTERS.let);
    if (T.bracketStep(token) > 0) open.push({ callee: isCall ? previous : undefined, commas: 0 });
    else if (T.bracketStep(token) < 0) open.pop();
    else if (is(token, T.OpenBlock, T.CloseBlock, T.Semicolon)) open.length = 0;
    else if (is(token, T.Comma) && open.length > 0) open[open.length - 1].commas++;
  }

  const call = open.findLast(({ callee }) => callee);
  const signatures = call?.callee ? signaturesOf(model, call.callee.image) : [];
  if (!call || signatures.length === 0) return undefined;
  const fitting = signatures.findIndex(({ parameters }) => parameters.length > call.commas);
  const active = fitting < 0 ? signatures.length - 1 : fitting;
  const { parameters } = signatures[active];
  const argument =
    parameters.at(-1) === '…' ? Math.min(call.commas, parameters.length - 1) : call.commas;
  return { signatures, active, argument };
}

function signaturesOf({ context }: Model, name: string): Signature[] {
  const parameters = context?.subject.names.lets.get(name)?.parameters;
  if (!parameters) return FUNCTION_FORMS.filter((form) => form.name === name);
  return [{ name, parameters: parameters.map((each) => each.name.text), help: '' }];
}
