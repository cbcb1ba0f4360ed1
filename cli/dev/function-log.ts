import { paint, printable, say } from '../terminal.js';

/** Shows a function's faults and crashes, and what the user's own code prints. Receipts tell the rest. */
export function showFunctionLog(name: string, line: string): void {
  const text = worthShowing(line);
  if (text) say(`${paint('yellow', `${name}:`)} ${printable(text)}`);
}

function worthShowing(line: string): string | undefined {
  const entry = parseObject(line);
  if ('_aws' in entry) return undefined;
  if (!('level' in entry && 'service' in entry)) return line;
  return entry.level === 'ERROR'
    ? [entry.message, entry.source, entry.reason].filter(Boolean).join(': ')
    : undefined;
}

function parseObject(line: string): Record<string, unknown> {
  try {
    return line.startsWith('{') ? JSON.parse(line) : {};
  } catch {
    return {};
  }
}
