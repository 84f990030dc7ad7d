/** What is wrong with a mesh file: the place, the cause and the mend, without the file's name. */
export class FileFault extends Error {
  constructor(
    readonly code:
      'unreadable-file' | 'mesh-file-damaged' | 'mesh-file-unsupported' | 'invalid-cell',
    message: string,
  ) {
    super(message);
  }

  /** The message without its mend. */
  get reason(): string {
    return this.message.split('. ')[0].replace(/\.$/, '');
  }
}

/** A piece of a file as a message may show it: short, and without control characters. */
export function excerpt(text: string): string {
  const printable = text.slice(0, 40).replace(/[^ -~]/g, '?');
  return `"${printable}${text.length > 40 ? '…' : ''}"`;
}
