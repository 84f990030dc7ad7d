import { it } from 'vitest';
import { compileExample, examplesIn, testExamplesIn } from './run-examples';

testExamplesIn('examples');

// The long tests solve these.
it.each(examplesIn('examples/methods'))('methods/%s is sound', (name) => {
  compileExample('examples/methods', name);
});
