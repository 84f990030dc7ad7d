// The program of the solver process.
import { serve } from './serve';

serve(() => {
  throw new Error('There is no analysis yet.');
});
