import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import snippets from '../../syntaxes/snippets.json';
import { lowered } from './check';

test('the grammar gives each word its scope', () => {
  const runner = createRequire(import.meta.url).resolve('vscode-tmgrammar-test/dist/unit.js');
  const { status, stdout } = spawnSync(
    process.execPath,
    [runner, 'test/language/highlighting.fep'],
    { encoding: 'utf8' },
  );
  expect(stdout).toContain('run successfuly');
  expect(status).toBe(0);
});

test.each(Object.entries(snippets).filter(([, snippet]) => 'isFileTemplate' in snippet))(
  'the snippet %s is a sound problem',
  (_, { body }) => {
    lowered(body.join('\n').replace(/\$\{\d+\|([^,]*),[^}]*\}|\$\{\d+:([^}]*)\}|\$0/g, '$1$2'));
  },
);
