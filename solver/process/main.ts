// The program of the solver process.
import { analyse } from '../analysis/analyse';
import { serve } from './serve';

serve(analyse);
