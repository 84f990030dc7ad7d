// Uses the packaged extension as a person does: by what the workbench draws.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { openWorkbench, ROOT } from './workbench.mjs';

const SCREENSHOTS = path.join(ROOT, '.vscode-test', 'screenshots');

export async function clickThrough(folder) {
  const { page, close } = await openWorkbench({
    folder,
    file: path.join(folder, 'plate-with-hole.fep'),
    vsix: path.join(ROOT, 'lamella.vsix'),
    settings: { 'lamella.live.mode': 'off' },
  });
  try {
    await page.locator('.view-line', { hasText: 'physics' }).waitFor();
    assert.ok(
      await page.locator('.statusbar-item', { hasText: 'Finite Element Problem' }).innerText(),
    );
  } finally {
    fs.mkdirSync(SCREENSHOTS, { recursive: true });
    await page.screenshot({ path: path.join(SCREENSHOTS, 'packaged.png') });
    await close();
  }
}
