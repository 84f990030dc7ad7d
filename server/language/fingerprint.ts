import { createHash } from 'node:crypto';
import type { CompileOptions } from './compilation';
import { blockOf, type Clause } from './syntax/clauses';
import type { SyntaxTree } from './syntax/parse';
import { Braces, is } from './syntax/tokens';

/** A hash of the tokens and of where statements and settings end. */
export function fingerprintOf(
  tree: SyntaxTree,
  { folder, overrides }: CompileOptions,
  errors: number,
): string {
  return createHash('sha256')
    .update(JSON.stringify([folder, overrides, errors]))
    .update(spelling(tree.clauses))
    .digest('base64url');
}

function spelling(clauses: Clause[]): string {
  return clauses
    .map((clause) =>
      clause
        .map((token) => (is(token, Braces) ? `{${spelling(blockOf(token).clauses)}}` : token.image))
        .join('\r'),
    )
    .join('\n');
}
