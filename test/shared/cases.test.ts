import { readFileSync } from 'node:fs';
import { c, defineFeed } from 'oneshape';
import { convertDrop } from '../../harness/convert-drop.js';
import { cut } from '../support/convert.js';

describe.each(['wrong-results', 'reader', 'converters'])('%s', (name) => {
  const cases = JSON.parse(readFileSync(new URL(`../fixtures/${name}-cases.json`, import.meta.url), 'utf8'));

  describe.each(cases)('$id: $why', (one) => {
    const bytes = one.base64 ? Buffer.from(one.base64, 'base64') : Buffer.from(one.drop);

    test.each([
      ['whole', Infinity],
      ['a byte at a time', 1],
    ])('read %s', async (_, size) => {
      const feed = defineFeed(new Function('c', `return { name: 'case', ${one.feed} }`)(c));
      const { lines, rejects, tally } = await convertDrop(feed, cut(bytes, [size]));
      // Where a record may be rejected too, the others must still have their values.
      const excused = (index) => one.mayReject && rejects.some((reject) => reject.index === index);
      const clean = one.clean.filter((_, index) => !excused(index));
      expect(lines.map((line) => JSON.parse(line))).toEqual(clean);
      expect(rejects).toHaveLength(one.rejected + one.clean.length - clean.length);
      expect(tally.skipped).toBe(one.skipped);
      const shown = JSON.stringify([lines, rejects.map(({ issues }) => issues)]);
      for (const secret of one.secret ?? []) expect(shown).not.toContain(secret);
      if (one.counted) expect(Object.keys(tally.unknownFields).join()).toContain(one.counted);
      if (one.coerced) expect(Object.values(tally.coercions).flatMap(Object.keys)).toContain(one.coerced);
    });
  });
});
