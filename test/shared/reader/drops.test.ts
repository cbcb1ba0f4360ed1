import { readFileSync } from 'node:fs';
import { cut, read } from '../../support/convert.js';

const cases = JSON.parse(readFileSync(new URL('../../fixtures/drops.json', import.meta.url), 'utf8'));

describe.each(cases)('$id', ({ text, base64, feed, clean, output, rejects }) => {
  const bytes = base64 ? Buffer.from(base64, 'base64') : Buffer.from(text);

  test.each([
    ['whole', Infinity],
    ['a byte at a time', 1],
  ])('read %s', async (_, size) => {
    const result = await read(cut(bytes, [size]), feed);
    if (output) expect(result.lines.map((line) => `${line}\n`).join('')).toBe(output);
    else expect(result.records).toEqual(clean);
    expect(result.rejects.map(({ line, issues }) => ({ line, code: issues[0].code }))).toMatchObject(rejects);
  });
});
