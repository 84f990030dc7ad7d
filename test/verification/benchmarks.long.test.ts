import { testExamplesIn } from '../examples/run-examples';

testExamplesIn('test/verification/benchmarks');
