// Writes messages and results, as text for a person or as JSON for a program.
import { styleText } from 'node:util';
import { noSeconds } from '../../solver/problem/events';
import type { Finding } from '../../solver/problem/findings';
import type { CallError } from '../runs/files';
import type { Paint, Tone } from '../runs/summary';

/** Lines and columns count from 1. The end is not included. */
interface Place {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Message extends Pick<Finding, 'severity' | 'code' | 'message'> {
  file?: string;
  /** Absent for a fault of the call. */
  place?: Place;
  /** The first line of the place. */
  lineText?: string;
}

const NOWHERE: Place = { line: 1, column: 1, endLine: 1, endColumn: 1 };
const EXCERPT_WIDTH = 120;

const STYLES = {
  good: 'green',
  bad: 'red',
  doubtful: 'yellow',
  strong: 'bold',
  faint: 'dim',
} as const;

const TONES: Record<Message['severity'], Tone> = {
  error: 'bad',
  warning: 'doubtful',
  information: 'strong',
};

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const hasColours = stream.isTTY && stream.hasColors();
  return (tone, text) =>
    hasColours ? styleText(STYLES[tone], text, { validateStream: false }) : text;
}

export function messageOf({ code, message }: CallError, file?: string): Message {
  return { severity: 'error', code, message, file };
}

export function printCallError(error: CallError, asJson: boolean): void {
  if (asJson) printJson([messageOf(error)]);
  else printMessages([messageOf(error)]);
}

export function printJson(messages: Message[], results?: object): void {
  process.stdout.write(`${jsonText(messages, results)}\n`);
}

/** Every key of the format is there, whatever has happened. */
export function jsonText(messages: Message[], results: object = {}): string {
  const diagnostics = messages.map(({ severity, code, message, file, place = NOWHERE }) => ({
    ...{ severity, code, message },
    ...place,
    file,
  }));
  const nothing = { solver: null, steps: [], reports: {}, expectations: [], seconds: noSeconds() };
  return JSON.stringify({ format: 1, diagnostics, ...nothing, ...results });
}

export function printMessages(messages: Message[]): void {
  const paint = painterFor(process.stderr);
  for (const message of messages) {
    const title = paint(TONES[message.severity], `${message.severity}[${message.code}]`);
    const lines = [`${title}: ${printable(message.message)}`, ...excerpt(message, paint)];
    process.stderr.write(`${lines.join('\n')}\n${message.place ? '\n' : ''}`);
  }
}

function excerpt({ severity, file = '', place, lineText = '' }: Message, paint: Paint): string[] {
  if (!place) return [];
  const start = place.column - 1;
  const end = place.endLine === place.line ? place.endColumn - 1 : lineText.length;
  const skipped = end > EXCERPT_WIDTH ? Math.max(0, start - EXCERPT_WIDTH / 2) : 0;
  const shown = (to: number): string =>
    printable(lineText.slice(skipped, Math.min(to, skipped + EXCERPT_WIDTH)));
  const indent = [...shown(start)].length;
  const carets = '^'.repeat(Math.max(1, [...shown(end)].length - indent));
  const margin = ' '.repeat(String(place.line).length);
  return [
    `${paint('faint', `${margin}-->`)} ${printable(file)}:${place.line}:${place.column}`,
    `${paint('faint', `${place.line} |`)} ${shown(lineText.length)}`,
    `${paint('faint', `${margin} |`)} ${' '.repeat(indent)}${paint(TONES[severity], carets)}`,
  ];
}

/** Text from a file must not steer the terminal. */
function printable(text: string): string {
  return text.replaceAll('\t', '    ').replace(/[^\P{Cc}\n]/gu, '\ufffd');
}
