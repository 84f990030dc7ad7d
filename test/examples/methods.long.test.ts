import { testExamplesIn } from './run-examples';

testExamplesIn('examples/methods');
