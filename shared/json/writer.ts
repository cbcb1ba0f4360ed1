import { ExactNumber, stringified } from './exact-number.js';

/** A clean value as JSON, with exact numbers in their own digits. */
export function writeJson(value: unknown): string {
  const before = stringified.exactNumbers;
  const text = JSON.stringify(value);
  return stringified.exactNumbers === before ? text : writeExactly(value);
}

function writeExactly(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (value instanceof ExactNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(writeExactly).join(',')}]`;
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${writeExactly(member)}`).join(',')}}`;
}
