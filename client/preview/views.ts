import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { deserialize } from 'node:v8';
import type { LanguageClient } from 'vscode-languageclient/node';
import { PREVIEW, type ViewParams } from '../../server/protocol-preview';
import type { Views } from '../../solver/problem/views';

/** Fetches views from the solver processes, through short-lived files in a private folder. */
export class ViewFetcher {
  private folder?: string;
  private count = 0;

  constructor(private readonly client: LanguageClient) {}

  async fetch(question: Omit<ViewParams, 'file'>): Promise<Views[keyof Views]> {
    // The system may clear away an old temporary folder while the editor stays open.
    if (!this.folder || !fs.existsSync(this.folder)) {
      this.folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-preview-'));
    }
    const file = path.join(this.folder, String(this.count++));
    try {
      await this.client.sendRequest(PREVIEW.view, { ...question, file } satisfies ViewParams);
      return withOwnBuffers(deserialize(await fs.promises.readFile(file))) as Views[keyof Views];
    } finally {
      await fs.promises.rm(file, { force: true });
    }
  }

  dispose(): void {
    if (this.folder) fs.rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Deserialised arrays lie in buffers that Node shares out, and a message takes buffers whole. */
function withOwnBuffers(view: unknown): unknown {
  if (typeof view !== 'object' || view === null) return view;
  const entries = Object.entries(view).map(([key, value]: [string, unknown]) => [
    key,
    ArrayBuffer.isView(value) ? (value as Uint8Array).slice() : value,
  ]);
  return Object.fromEntries(entries);
}
