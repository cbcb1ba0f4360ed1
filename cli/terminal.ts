import { styleText } from 'node:util';

/** Controls, and the characters that reorder or break a line of text. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Users' text with nothing left in it that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Colours text meant for stderr, if that is a terminal that wants colour. */
export function paint(style: 'red' | 'green' | 'yellow' | 'dim' | 'bold', text: string): string {
  const wanted = process.stderr.isTTY && process.stderr.hasColors();
  return wanted ? styleText(style, text, { validateStream: false }) : text;
}

/** Writes a line for people. Data goes to stdout; everything else goes here. */
export function say(line = ''): void {
  process.stderr.write(`${line}\n`);
}

/** `1,200`. It would take `toLocaleString` longer to start than a small file takes to convert. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

/** `1 record`, `1,200 records`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Text as one word of a shell command. */
export function shellWord(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
