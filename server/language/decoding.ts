/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Node 20 decodes these wrongly. */
const WINDOWS_SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A character of UTF-8, in bytes read as Latin-1. A 0xdf is far more often the ß of Windows-1252. */
const UTF8_SEQUENCE = /[\xc2-\xde][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const HIGH_BYTE = /[\x80-\xff]/g;
const SEQUENCE_OR_BYTE = new RegExp(`${UTF8_SEQUENCE.source}|${HIGH_BYTE.source}`, 'g');

/** The text of a problem file in UTF-8, UTF-16 or Windows-1252, without its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const wideEncoding = utf16Encoding(bytes);
  if (wideEncoding) return new TextDecoder(wideEncoding).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeWindowsText(Buffer.from(bytes).toString('latin1').replace(/^ï»¿/, ''));
  }
}

/** A file that two editors have saved in turn is mostly UTF-8, with stray bytes of Windows-1252. */
function decodeWindowsText(bytes: string): string {
  const sequences = bytes.match(UTF8_SEQUENCE)?.length ?? 0;
  const strays = bytes.replace(UTF8_SEQUENCE, '').match(HIGH_BYTE)?.length ?? 0;
  return bytes.replace(sequences >= strays ? SEQUENCE_OR_BYTE : HIGH_BYTE, (found) => {
    if (found.length > 1) return Buffer.from(found, 'latin1').toString('utf8');
    return WINDOWS_SIGNS[found.charCodeAt(0) - 0x80] ?? found;
  });
}

function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  // Without a mark, the ASCII that most of a problem is made of leaves every other byte zero.
  const zeros = [0, 0];
  bytes.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= bytes.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
