// The program of the solver process.
import { loadBundle } from '../problem/code-cache';
import type * as Analysis from './analysis';

const { serve, analyse, loadKernels } = loadBundle<typeof Analysis>('analysis');
serve(analyse);
loadKernels();
