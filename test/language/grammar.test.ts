// Chevrotain's checks of the tokens and the rules, which the program skips to start sooner.
import { Lexer } from 'chevrotain';
import { expect, test } from 'vitest';
import { grammar } from '../../server/language/syntax/grammar';
import { LEXED } from '../../server/language/syntax/tokens';

test('every token can be reached', () => {
  expect(() => new Lexer(LEXED, { positionTracking: 'onlyOffset' })).not.toThrow();
});

test('no rule is ambiguous or left-recursive', () => {
  class Validated extends grammar.constructor {
    performSelfAnalysis() {
      this.skipValidations = false;
      super.performSelfAnalysis();
    }
  }
  expect(() => new Validated()).not.toThrow();
});
