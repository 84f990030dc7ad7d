// The extension as it is shipped.
import fs from 'node:fs';
import path from 'node:path';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { expect, test } from 'vitest';
import { categories, contributes, icon, main } from '../../package.json';
import { scratchFolder } from '../formats/tools';

const packagePath = path.join(scratchFolder(), 'lamella.vsix');

test('the .vsix is under 5 MB', async () => {
  const lenient = { allowMissingRepository: true, rewriteRelativeLinks: false };
  await createVSIX({ packagePath, dependencies: false, ...lenient });
  expect(fs.statSync(packagePath).size).toBeLessThan(5e6);
});

test('it has its icon, its categories, the notices and all that the manifest names', async () => {
  const named = [
    ...[main, icon, 'LICENSE', 'dist/THIRD-PARTY-NOTICES.txt'],
    ...[...contributes.grammars, ...contributes.snippets].map((entry) => entry.path),
    ...contributes.walkthroughs[0].steps.map(({ media }) => media.markdown),
  ];
  const files = await listFiles({ packageManager: PackageManager.None });
  expect(files).toEqual(expect.arrayContaining(named.map(path.posix.normalize)));
  expect(categories).toContain('Programming Languages');
});
