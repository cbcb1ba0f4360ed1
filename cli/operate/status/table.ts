import { printable } from '../../terminal.js';

export type Row = (string | number)[];

export function toSeconds(time: string): string {
  return time.replace(/\.\d+/, '');
}

export function section(title: string, heading: string[], rows: Row[]): string {
  if (rows.length === 0) return `${title}: none`;
  const cells = [heading, ...rows].map((row) => row.map((cell) => printable(cell.toLocaleString('en-US'))));
  const widths = heading.map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]!.length), 0),
  );
  const align = (cell: string, column: number): string =>
    rows.some((row) => typeof row[column] === 'number')
      ? cell.padStart(widths[column]!)
      : cell.padEnd(widths[column]!);
  return [title, ...cells.map((row) => `  ${row.map(align).join('  ')}`.trimEnd())].join('\n');
}
