import { closes, COMMA, CR, LF, SPACE } from '../../json/bytes.js';
import { LOOKBEHIND } from './text-window.js';

/**
 * A lead is what stands before an item that starts a line: white space, and perhaps a comma and the
 * brackets that end the item before, as in `}, {`. It is packed into a number, since each item has one.
 */
export type Lead = number;

export const NO_LEAD: Lead = -1;

function packLead(indent: number, column: number, shared: boolean): Lead {
  return (column << 9) | (indent << 1) | Number(shared);
}

/** The white space at the start of the line, in bytes. */
export function indentOf(lead: Lead): number {
  return (lead >> 1) & 0xff;
}

/** All that stands before the item, in bytes. */
export function columnOf(lead: Lead): number {
  return lead >> 9;
}

/** Whether the item has no other bracket before it on its line. */
export function isOwnLine(lead: Lead): boolean {
  return (lead & 1) === 0;
}

/** The lead of the item at an index of the window, if it starts a line. */
export function leadAt(bytes: Buffer, at: number): Lead {
  let indent = 0;
  let shared = false;
  for (let column = 0; column < LOOKBEHIND && column < at; column++) {
    const byte = bytes[at - column - 1]!;
    if (byte === LF || byte === CR) return packLead(indent, column, shared);
    if (byte <= SPACE) {
      indent++;
      continue;
    }
    if (byte !== COMMA && !closes(byte)) break;
    shared ||= byte !== COMMA;
    indent = 0;
  }
  return NO_LEAD;
}

/** The same for what stands further on in its line. A line that starts far back counts as not indented. */
export function leadInLine(bytes: Buffer, at: number): Lead {
  let indent = 0;
  for (let column = 0; column < LOOKBEHIND; column++) {
    const byte = column < at ? bytes[at - column - 1]! : LF;
    if (byte === LF || byte === CR) return packLead(indent, column, true);
    indent = byte <= SPACE ? indent + 1 : 0;
  }
  return packLead(0, LOOKBEHIND, true);
}

/** The index of the last byte before `at` that is not white space, or -1 if there is none nearby. */
export function tokenBefore(bytes: Buffer, at: number): number {
  for (let i = at - 1; i >= 0 && at - i <= LOOKBEHIND; i--) if (bytes[i]! > SPACE) return i;
  return -1;
}
