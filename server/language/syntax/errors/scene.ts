// The place where the grammar stopped, as the explanations of a syntax error see it.
import { insertion, Mistake, replacement, type Fix, type TextRange } from '../../diagnostics';
import { code } from '../../wording';
import type { Clause } from '../clauses';
import * as T from '../tokens';
import type { Token } from '../tokens';

export interface Failure {
  text: string;
  kind: 'statement' | 'setting';
  clause: Clause;
  /** Of the token that does not fit. The length of the clause, if that ends too early. */
  index: number;
  /** What would have fitted. Empty, if only the end of the clause would. */
  expected: string;
}

export interface Scene extends Failure {
  found?: Token;
  previous?: Token;
  next?: Token;
  /** The brackets that are open before the token. */
  open: Token[];
}

export type Explanation = (scene: Scene) => Mistake | undefined;

export function syntax(message: string, range: TextRange, ...fixes: Fix[]): Mistake {
  return new Mistake('syntax', message, range, fixes);
}

export function adding(text: string, offset: number): Fix {
  return { title: `Add ${code(text.trim())}`, edits: [insertion(offset, text)] };
}

export function removing(token: Token): Fix {
  return replacement(token, '', `Remove ${code(token.image)}`);
}

export function openBrackets(tokens: Token[]): Token[] {
  const open: Token[] = [];
  for (const token of tokens) {
    if (T.bracketStep(token) > 0) open.push(token);
    if (T.bracketStep(token) < 0) open.pop();
  }
  return open;
}
