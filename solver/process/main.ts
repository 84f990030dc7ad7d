// The program of the solver process.
import { setFlagsFromString } from 'node:v8';
import { loadBundle } from '../problem/code-cache';
import type * as Analysis from './analysis';

// The heap has its limit by now, and V8 takes cached code only under the flags that it was made with.
if (process.execArgv.length > 0) setFlagsFromString('--max-old-space-size=0');

const { serve, analyse } = loadBundle<typeof Analysis>('analysis');
serve(analyse);
