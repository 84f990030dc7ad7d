// Drives the preview of the packaged extension with pointer and keyboard, in a real workbench.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openWorkbench, ROOT, runCommand } from './workbench.mjs';

const HIGHLIGHT = [255, 61, 200];
const PATIENCE_MILLISECONDS = 90_000;

const CUBE = `physics diffusion
domain box((0, 0, 0), (1, 1, 1))
material unit { conductivity = 1 }
on boundary { u = x + 2*y + 4*z }
mesh { cells = 2 }
`;

async function until(what, test) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while (Date.now() < deadline) {
    const value = await test();
    if (value) return value;
    await sleep(150);
  }
  throw new Error(`Waited in vain for ${what}.`);
}

class User {
  constructor(page) {
    this.page = page;
    this.preview = page.frameLocator('iframe.webview').frameLocator('#active-frame');
    this.canvas = this.preview.getByRole('application');
  }

  sees(selector, text) {
    return this.preview.locator(selector, { hasText: text }).first().waitFor();
  }

  press(name) {
    return this.preview.getByRole('button', { name, exact: true }).click();
  }

  async goTo(place) {
    await this.page.locator('.view-lines').first().click();
    await this.page.keyboard.press('Control+g');
    await this.page.keyboard.type(`${place}\n`);
  }

  isOnLine(line) {
    return this.page.locator('.statusbar-item', { hasText: `Ln ${line},` }).waitFor();
  }

  async open(name) {
    await this.page.locator('.view-lines').first().click();
    await this.page.locator('.explorer-item', { hasText: name }).dblclick();
    await this.page.locator('.tab', { hasText: `Preview ${name}` }).waitFor();
  }

  /** The box, on the page, around the pixels of the picture that have this colour. */
  async find(colour) {
    const clip = await this.canvas.boundingBox();
    const png = [...(await this.page.screenshot({ clip }))];
    const box = await this.page.evaluate(boxOfColour, { png, colour });
    return box && { ...box, left: box.left + clip.x, top: box.top + clip.y };
  }

  /** Points at a place on the page, and reads the solver's value and the coordinates there. */
  async probe(x, y) {
    const text = await until('a probe', async () => {
      await this.page.mouse.move(x + 1, y);
      await this.page.mouse.move(x, y);
      await sleep(400);
      const probe = this.preview.locator('.probe', { hasText: ' = ' });
      return (await probe.isVisible()) && probe.innerText();
    });
    const [value, ...point] = text.match(/-?\d[\d.e-]*/g).map(Number);
    return { value, point };
  }

  async middle() {
    const { x, y, width, height } = await this.canvas.boundingBox();
    return [x + width / 2 - 40, y + height / 2];
  }
}

/** Runs in the page. */
async function boxOfColour({ png, colour }) {
  const image = await globalThis.createImageBitmap(new Blob([new Uint8Array(png)]));
  const context = new globalThis.OffscreenCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
  for (let pixel = 0; pixel < data.length / 4; pixel++) {
    if (colour.some((part, channel) => Math.abs(data[4 * pixel + channel] - part) > 6)) continue;
    const [x, y] = [pixel % image.width, Math.floor(pixel / image.width)];
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x), Math.max(bottom, y)];
  }
  return right < 0 ? undefined : { left, top, width: right - left, height: bottom - top };
}

const STEPS = {
  async 'shows the model before a solve, and the stress after it'(user) {
    await runCommand(user.page, 'Lamella: Open Preview');
    await user.sees('.key button', 'on x == 100 mm');
    await user.press('Solve');
    await user.sees('.marker.max .label', /max 252\.\d/);
    await user.sees('.colour-bar .title', /von_mises\s*MPa/);
    assert.equal(await user.preview.getByRole('img', { name: /^Plot of/ }).count(), 2);
  },

  async 'highlights what the cursor is on, and leads a click back to its line'(user) {
    await user.goTo('17:6');
    const end = await until('the loaded end', async () => {
      const box = await user.find(HIGHLIGHT);
      return box?.height > 20 * box?.width && box;
    });
    await user.goTo('6:14');
    const hole = await until('the hole', async () => {
      const box = await user.find(HIGHLIGHT);
      return box?.width > 20 && box.height < end.height && box;
    });
    // The hole is 20 mm across, and the end 50 mm long.
    assert.ok(Math.abs(hole.height / end.height - 0.4) < 0.03);

    await user.page.mouse.click(end.left, end.top + end.height / 2);
    await user.isOnLine(17);
    await user.page.mouse.click(...(await user.middle()));
    await user.isOnLine(9);
  },

  async 'probes the chosen field'(user) {
    await user.preview.getByLabel('Field', { exact: true }).selectOption('ux');
    await user.sees('.colour-bar .title', /^ux/);
    await user.preview.getByLabel('Field', { exact: true }).selectOption('sxx');
    await user.sees('.colour-bar .title', /^sxx/);
    const { value, point } = await user.probe(...(await user.middle()));
    // Far from the hole, the stress is nearly that of the load.
    assert.ok(point[0] > 40 && Math.abs(value - 80) < 5, `${value} at ${point}`);
  },

  async 'goes back through the adaptive steps'(user) {
    const last = await user.preview.locator('.marker.max .label').innerText();
    await user.preview.getByLabel('Adaptive step').press('Home');
    await user.sees('.timeline', 'Step 1 of');
    await user.preview.locator('.marker.max .label', { hasNotText: last }).waitFor();
    await user.preview.getByLabel('Adaptive step').press('End');
    await user.sees('.marker.max .label', last);
  },

  async 'plots along a line and saves it as CSV'(user, folder) {
    await user.press('Line');
    await user.preview.getByLabel('First point').fill('0, 10');
    await user.preview.getByLabel('Last point').fill('0, 50');
    await user.preview.getByLabel('Last point').press('Enter');
    await until('the line', async () => (await user.find([255, 255, 255]))?.height > 60);
    await sleep(500);
    await user.press('Save CSV…');
    await user.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();

    const file = path.join(folder, 'plate-with-hole-line.csv');
    const text = await until(
      'the file',
      () => fs.existsSync(file) && fs.readFileSync(file, 'utf8'),
    );
    const [head, ...rows] = text.trim().split('\r\n');
    assert.equal(head, 'distance [mm],x [mm],y [mm],sxx [MPa]');
    // The ligament, 40 mm long, carries the load of 80 MPa on 50 mm.
    const mean = rows.reduce((sum, row) => sum + Number(row.split(',')[3]), 0) / rows.length;
    assert.ok(Math.abs(mean - 100) < 0.5, `${mean}`);
    await user.press('Convergence');
  },

  async 'follows an edit, and keeps the camera and the field'(user) {
    await user.canvas.press('+');
    await user.canvas.press('ArrowLeft');
    const before = await user.probe(...(await user.middle()));
    await user.goTo('5:16');
    await user.page.keyboard.press('Backspace');
    await user.page.keyboard.type('5');
    await runCommand(user.page, 'Lamella: Solve');
    await user.sees('.marker.max .label', /max 2[67]\d/);
    await user.sees('.colour-bar .title', /^sxx/);
    assert.deepEqual((await user.probe(...(await user.middle()))).point, before.point);
  },

  async 'shows the field on the cut through a solid'(user) {
    await user.open('cube.fep');
    await user.sees('.key button', 'material unit');
    await user.press('Solve');
    await user.sees('.marker.max .label', 'max 7');
    await user.press('Clip');
    await user.sees('.clipping', 'y = 0.5');
    const { value, point } = await until('the cut', async () => {
      const reading = await user.probe(...(await user.middle()));
      return reading.point[1] === 0.5 && reading;
    });
    assert.ok(Math.abs(value - (point[0] + 1 + 4 * point[2])) < 0.01, `${value} at ${point}`);
  },

  async 'tabulates a sweep, and shows the case that is clicked'(user) {
    await user.open('critical-insulation.fep');
    await user.sees('.key button', 'material plastic');
    await user.press('Solve');
    await user.preview.locator('tr', { hasText: /^20\s*22\.3/ }).click();
    // The outside of 20 mm of insulation: 20 °C + 60 K / (1 + 2.5 ln 10).
    await user.sees('.marker.min .label', /min 28\.8/);
  },

  async 'compares preconditioners'(user) {
    await user.open('preconditioners.fep');
    await user.sees('.key button', 'on boundary');
    await user.press('Solve');
    await user.sees('.plot .entry', 'multigrid');
    await user.sees('td', 'jacobi');
  },
};

export async function drivePreview(folder) {
  fs.writeFileSync(path.join(folder, 'cube.fep'), CUBE);
  const { page, close } = await openWorkbench({
    folder,
    file: path.join(folder, 'plate-with-hole.fep'),
    vsix: path.join(ROOT, 'lamella.vsix'),
    settings: { 'lamella.live.mode': 'off', 'workbench.colorTheme': 'Default Dark Modern' },
    viewport: { width: 1500, height: 860 },
  });
  const violations = [];
  page.on('console', (message) => {
    const isOfPreview = message.location().url.includes('preview.js');
    if (isOfPreview && message.type() === 'error') violations.push(message.text());
  });
  try {
    await page.locator('.codelens-decoration a').first().waitFor();
    for (const [name, step] of Object.entries(STEPS)) {
      await step(new User(page), folder);
      console.log(`  ✔ the preview ${name}`);
    }
    assert.deepEqual(violations, []);
  } finally {
    const screenshots = path.join(ROOT, '.vscode-test', 'screenshots');
    fs.mkdirSync(screenshots, { recursive: true });
    await page.screenshot({ path: path.join(screenshots, 'preview.png') });
    await close();
  }
}
