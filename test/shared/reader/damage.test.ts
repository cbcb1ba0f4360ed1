import fc from 'fast-check';
import { c, defineFeed } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { Random } from '../../../harness/random.js';
import { cut } from '../../support/convert.js';
import { CLEAR_LAYOUTS, DAMAGE, damagedDrop, SETTINGS, UNCLEAR_LAYOUTS } from './damaged-drops.js';

const DROPS_PER_KIND = fc.readConfigureGlobal().numRuns / 100;

/** Drops in one layout, in each setting and with each kind of damage. */
function* dropsOf(layout, options) {
  const random = new Random(1);
  for (const setting of Object.values(SETTINGS))
    for (const damage of Object.values(DAMAGE))
      for (let i = 0; i < DROPS_PER_KIND; i++) yield damagedDrop(random, layout, setting, damage, options);
}

test.each(Object.entries(CLEAR_LAYOUTS))('%s: damage costs its record alone', async (_, layout) => {
  for (const { text, feed, sound } of dropsOf(layout)) {
    const { lines, rejects } = await convertDrop(feed, text);
    expect({ text, lines, rejects: rejects.length }).toEqual({ text, lines: sound, rejects: 1 });
  }
});

test.each(Object.entries({ ...CLEAR_LAYOUTS, ...UNCLEAR_LAYOUTS }))(
  '%s: no fragment or nested object is published, however the drop is cut into chunks',
  async (_, layout) => {
    for (const { text, feed, sound } of dropsOf(layout, { count: 2, tricky: true })) {
      const { lines, rejects } = await convertDrop(feed, text);
      expect({ text, wrong: lines.filter((line) => !sound.includes(line)) }).toEqual({ text, wrong: [] });
      expect(rejects).not.toEqual([]);
      expect(await convertDrop(feed, cut(Buffer.from(text), [1, 7, 30]))).toMatchObject({ lines, rejects });
    }
  },
);

test('a lost comma after a stray byte among envelopes is one reject, since two would share an id', async () => {
  const feed = defineFeed({ name: 'a', records: 'r', record: c.int() });
  const { lines, rejects } = await convertDrop(feed, '[{"r":[\n1]\n},\x15{"r":[2]},{"r":[3]}]');
  expect(lines).toEqual(['1', '2', '3']);
  expect(rejects).toMatchObject([{ line: 3, column: 3 }]);
});
