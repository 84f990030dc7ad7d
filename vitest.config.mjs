import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// `--mode long` runs the reproductions of papers and the calibration, which take minutes.
const LONG = 'test/**/*.long.test.ts';

export default defineConfig(({ mode }) => ({
  define: { BUILD_FOLDER: JSON.stringify(fileURLToPath(new URL('dist', import.meta.url))) },
  test: {
    include: [mode === 'long' ? LONG : 'test/**/*.test.ts'],
    exclude: mode === 'long' ? [] : [LONG],
    // Loading the solver anew for each file would take a fifth of the time.
    isolate: false,
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
