import { gzipSync } from 'node:zlib';
import type { Random } from '../../../harness/random.js';
import { configText } from '../../../harness/scratch.js';

/** `mendable` is rejected until the feed is fixed; `broken` is rejected for good. */
type Quality = 'good' | 'mendable' | 'broken';

export interface PlannedRecord {
  serial: number;
  quality: Quality;
  /** In the drop's decompressed text. */
  offset: number;
  /** The clean record, as JSON. */
  clean: string;
}

export interface PlannedDrop {
  key: string;
  body: Buffer;
  records: PlannedRecord[];
}

/** Which records each subscription of the config takes. */
export const TAKES: Record<string, (serial: number) => boolean> = {
  packed: () => true,
  fifths: (serial) => serial % 5 === 0,
};

export function workloadConfig({ fixed }: { fixed: boolean }): string {
  return configText(`
    const fields = { serial: c.int(), amount: c.${fixed ? 'number' : 'int'}(), note: c.string() };
    const plain = defineFeed({ name: 'plain', record: c.object(fields) });
    const wrapped = defineFeed({ name: 'wrapped', records: 'data', record: c.object(fields) });
    export default definePipeline({
      feeds: [plain, wrapped],
      subscriptions: { packed: { pack: true }, fifths: { where: ({ serial }) => serial % 5 === 0 } },
    });`);
}

const LAYOUTS = [
  { feed: 'plain', open: '', between: '\n', close: '\n', gzip: false },
  { feed: 'plain', open: '[', between: ',', close: ']', gzip: true },
  { feed: 'wrapped', open: '{"data":[', between: ', ', close: '],"page":1}', gzip: false },
];
/** In turn: drops of several parts, of one stored part, and small enough to travel in a message. */
const SIZES = [11_000, 1, 3_000, 40, 7, 5_500, 300, 12];

/** Drops of every layout and size, whose outcome is worked out here and not by the code under test. */
export function planDrops(random: Random, total: number): PlannedDrop[] {
  const drops: PlannedDrop[] = [];
  for (let serial = 0; serial < total;) {
    const { feed, open, between, close, gzip } = LAYOUTS[drops.length % LAYOUTS.length]!;
    const count = Math.min(SIZES[drops.length % SIZES.length]!, total - serial);
    const texts: string[] = [];
    const records: PlannedRecord[] = [];
    for (let offset = open.length; records.length < count; serial++) {
      const { text, ...record } = planRecord(random, serial);
      texts.push(text);
      records.push({ ...record, offset });
      offset += Buffer.byteLength(text) + between.length;
    }
    const text = open + texts.join(between) + close;
    drops.push({ key: `${feed}/${drops.length}`, body: gzip ? gzipSync(text) : Buffer.from(text), records });
  }
  return drops;
}

function planRecord(random: Random, serial: number): Omit<PlannedRecord, 'offset'> & { text: string } {
  const luck = random.fraction();
  const quality = luck < 0.02 ? 'mendable' : luck < 0.03 ? 'broken' : 'good';
  const amount = Math.floor(random.fraction() * 1000) + (quality === 'mendable' ? 0.5 : 0);
  // Now and then, a record too big for any message.
  const note = serial % 50_000 === 5 ? 'x'.repeat(1_100_000) : `né ${'.'.repeat(random.fraction() * 60)}`;
  const raw = { serial, amount: quality === 'broken' ? 'lots' : amount, note, extra: true };
  return { serial, quality, text: JSON.stringify(raw), clean: JSON.stringify({ serial, amount, note }) };
}
