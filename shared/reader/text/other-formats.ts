/** Enough to see a tar header, or two lines of a table. */
export const SNIFFED_BYTES = 4096;

const UNPACK = 'Unpack it and drop the JSON files, plain or gzipped.';
const EXPORT = 'Ask for the data as JSON.';

/* eslint-disable no-control-regex -- these are binary signatures */
export const ZIP_SIGNATURE = /^PK(?:\x03\x04|\x05\x06|\x07\x08)/;
const SIGNATURES: [pattern: RegExp, name: string, remedy: string][] = [
  [
    ZIP_SIGNATURE,
    'a zip archive (or an Office file) inside another archive or compressed again',
    'Drop the inner archive by itself.',
  ],
  [/^[^\n]{257}ustar(?:\x00| {2}\x00)/, 'a tar archive', UNPACK],
  [/^7z\xbc\xaf/, 'a 7z archive', UNPACK],
  [/^BZh\d1AY&SY/, 'compressed with bzip2', UNPACK],
  [/^\xfd7zXZ\x00/, 'compressed with xz', UNPACK],
  [/^\x1f\x8b/, 'compressed with gzip too many times over', UNPACK],
  [
    /^\x28\xb5\x2f\xfd/,
    'compressed with zstd, which takes Node 22.15 or later',
    'Use a newer Node, or gzip.',
  ],
  [/^PAR1[\x00-\x1f]/, 'a Parquet file', EXPORT],
  [/^Obj\x01/, 'an Avro file', EXPORT],
  [/^%PDF-/, 'a PDF file', EXPORT],
];
/* eslint-enable no-control-regex */

/** Says what a drop is, from its first bytes read as latin1, where it is plainly something other than JSON. */
export function nameOtherFormat(head: string): string | undefined {
  const [, name, remedy = EXPORT] = SIGNATURES.find(([pattern]) => pattern.test(head)) ?? [];
  const format = name ?? nameTextFormat(head.replace(/^(?:\xef\xbb\xbf)?\s*/, ''));
  return format && `The drop is not JSON: it is ${format}. ${remedy}`;
}

function nameTextFormat(text: string): string | undefined {
  const [first = '', second = ''] = text.split(/[\r\n]+/, 2);
  // A record that lost its start can begin with anything, but it ends as records do.
  if (/^[{[/]/.test(first) || /[}\]],?\s*$/.test(first) || /^\s*\{/.test(second)) return undefined;
  if (/^(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|body)\b/i.test(text))
    return 'HTML, perhaps an error page';
  if (/^<[?!a-z_]/i.test(text)) return 'XML';
  return /^sep=.$/.test(first) || [',', ';', '\t', '|'].some((separator) => isTable(first, second, separator))
    ? 'CSV or another table of delimited text'
    : undefined;
}

function isTable(header: string, row: string, separator: string): boolean {
  const cells = (line: string): string[] => line.replace(/"[^"]*"/g, 'text').split(separator);
  const names = cells(header);
  return (
    names.length > 1 &&
    names.length === cells(row).length &&
    names.every((name) => /^[^"':{}[\]]+$/.test(name) && !/^\s*(?:[-+.\d]|true$|false$|null$)/.test(name))
  );
}
