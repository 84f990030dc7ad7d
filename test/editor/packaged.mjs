// Uses the packaged extension as a person does: by pointer and keys, and by what the workbench draws.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { openWorkbench, ROOT, runCommand } from './workbench.mjs';

const SCREENSHOTS = path.join(ROOT, '.vscode-test', 'screenshots');

const ENDLESS = `physics diffusion
domain rectangle((-1, -1), (1, 1)) - rectangle((0, 0), (1, 1))
material a { conductivity = 1 }
on boundary { u = x * y }
mesh { order = 1 }
adapt { accuracy = 0.001 %; marking = 5 %; max_unknowns = 5000000 }
report total = integral(u)
`;

/** The workbench draws spaces as non-breaking ones. */
function seeLine(page, pattern) {
  const hasText = new RegExp(pattern.source.replaceAll(' ', '\\s'));
  return page.locator('.view-line', { hasText }).first().waitFor();
}

function statusItem(page, hasText) {
  return page.locator('.statusbar-item', { hasText }).first();
}

async function typeAt(page, place, text) {
  await page.locator('.editor-instance .view-lines').first().click();
  await page.keyboard.press('Control+g');
  await page.keyboard.type(`${place}\n`);
  await page.keyboard.insertText(text);
}

const STEPS = {
  async 'highlights the text'(page) {
    await page.locator('.codelens-decoration a', { hasText: 'Solve' }).waitFor();
    const line = page.locator('.view-line', { hasText: 'young' });
    const colours = await line
      .locator('span span')
      .evaluateAll((spans) => spans.map((span) => span.className));
    assert.ok(
      new Set(colours).size >= 3,
      `Only ${colours} on a line with a name, a number and a unit.`,
    );
  },

  async 'solves by the lens and shows the results in the text'(page) {
    await page.locator('.codelens-decoration a', { hasText: 'Solve' }).click();
    await statusItem(page, 'Solved in').waitFor();
    await seeLine(page, /report peak.*= 252\.\d+ ± \S+ MPa/);
    await seeLine(page, /adapt.*unknowns · estimated error 0\.0\d+ %/);
    await seeLine(page, /iterations? · rate .* [▁-█]+/);
    await seeLine(page, /expect support.*✓/);
  },

  async 'writes the solve to the log'(page) {
    // The workbench can lose a click on the status bar just after a solve.
    const panel = page.locator('.output-view');
    for (let tries = 0; tries < 3 && !(await panel.isVisible()); tries++) {
      await statusItem(page, 'Solved in').click();
      await panel.waitFor({ timeout: 5000 }).catch(() => undefined);
    }
    await seeLine(page, /^ *peak += 252/);
  },

  async 'marks the results stale after an edit'(page) {
    await runCommand(page, 'View: Toggle Panel Visibility');
    await typeAt(page, '5:16', '.9');
    await statusItem(page, 'stale').waitFor();
    await seeLine(page, /report peak.*stale: = 252/);
  },

  async 'solves by the key and by the button'(page) {
    await page.keyboard.press('F5');
    await statusItem(page, '1 expectation missed').waitFor();
    await typeAt(page, '5:18', '5');
    await statusItem(page, 'stale').waitFor();
    await page
      .locator('.editor-actions')
      .getByRole('button', { name: /^Solve/ })
      .click();
    await seeLine(page, /expect peak.*✗ peak = 255\./);
  },

  async 'runs the expect lines in the Test Explorer'(page) {
    await runCommand(page, 'Testing: Focus on Test Explorer View');
    const row = (name) => page.locator('.test-explorer').getByRole('treeitem', { name });
    await row(/plate-with-hole/).waitFor();
    await runCommand(page, 'Test: Run Tests in Current File');
    await row(/plate-with-hole.*Failed/).waitFor();
    if ((await row(/plate-with-hole/).getAttribute('aria-expanded')) === 'false') {
      await row(/plate-with-hole/).click();
    }
    await row(/expect support.*Passed/).waitFor();
    await row(/expect peak.*Failed/).waitFor();
  },

  async 'shows progress, and cancels from it'(page) {
    await runCommand(page, 'View: Show Explorer');
    await page.locator('.explorer-item', { hasText: 'creeping.fep' }).dblclick();
    await statusItem(page, 'Not solved yet').click();
    await seeLine(page, /report total.*provisional/);
    await statusItem(page, 'Solving creeping.fep').click();
    await page.getByRole('button', { name: 'Cancel', exact: true }).click();
    await statusItem(page, 'Cancelled').waitFor();
    await seeLine(page, /stopped early/);
  },

  async 'offers the examples from the walkthrough'(page) {
    await runCommand(page, 'Welcome: Open Walkthrough...');
    await page
      .locator('.quick-input-list .monaco-list-row', { hasText: 'Get Started with Lamella' })
      .click();
    await page.getByRole('button', { name: 'New Problem from Example' }).click();
    await page
      .locator('.quick-input-list .monaco-list-row', { hasText: 'Bimetal strip' })
      .waitFor();
  },
};

export async function clickThrough(folder) {
  fs.writeFileSync(path.join(folder, 'creeping.fep'), ENDLESS);
  const { page, close } = await openWorkbench({
    folder,
    file: path.join(folder, 'plate-with-hole.fep'),
    vsix: path.join(ROOT, 'lamella.vsix'),
    settings: { 'lamella.live.mode': 'off', 'editor.minimap.enabled': false },
  });
  console.log('  The packaged extension');
  try {
    for (const [name, step] of Object.entries(STEPS)) {
      const screenshot = path.join(SCREENSHOTS, `${name.replace(/\W+/g, '-')}.png`);
      await step(page).finally(() => page.screenshot({ path: screenshot }));
      console.log(`    ✔ ${name}`);
    }
  } finally {
    await close();
  }
}
