// PNG files: of bare pixels, to lie inside a drawing, and of whole drawings with their text.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { deflateSync } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import type { Markup } from './markup';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
/** Eight bits each of red, green and blue; deflated; not interlaced. */
const FORMAT = [8, 2, 0, 0, 0];

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function bigEndian(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value >>> 0);
  return bytes;
}

function chunk(type: string, ...content: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...content]);
  let crc = -1;
  for (let at = 0; at < body.length; at++) crc = CRC_TABLE[(crc ^ body[at]) & 255] ^ (crc >>> 8);
  return Buffer.concat([bigEndian(body.length - type.length), body, bigEndian(~crc)]);
}

export function encodePng(image: { width: number; height: number; pixels: Uint8Array }): Buffer {
  const { width, height, pixels } = image;
  const stride = 3 * width;
  // Each row starts with the number of its filter, and 0 is none.
  const rows = Buffer.alloc(height * (1 + stride));
  for (let row = 0; row < height; row++) {
    rows.set(pixels.subarray(row * stride, (row + 1) * stride), row * (1 + stride) + 1);
  }
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', bigEndian(width), bigEndian(height), Buffer.from(FORMAT)),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND'),
  ]);
}

let resvgLoaded: Promise<void> | undefined;

export async function renderPng(svg: Markup, scale: number): Promise<Uint8Array> {
  const asset = (name: string): Buffer => readFileSync(path.join(BUILD_FOLDER, name));
  await (resvgLoaded ??= initWasm(asset('resvg.wasm')));
  const renderer = new Resvg(svg.source, {
    fitTo: { mode: 'zoom', value: scale },
    font: { fontBuffers: [asset('DejaVuSans.ttf')], defaultFontFamily: 'DejaVu Sans' },
  });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
