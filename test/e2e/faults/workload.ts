import { gzipSync } from 'node:zlib';
import type { Random } from '../../../harness/random.js';
import { configText } from '../../../harness/scratch.js';

/** `mendable` is rejected until the feed is fixed; `broken` is rejected for good. */
type Quality = 'good' | 'mendable' | 'broken';
/** What a record makes the feed's own function do, until that is fixed. */
type Deed = 'kill' | 'hang';

export interface PlannedRecord {
  serial: number;
  quality: Quality;
  deed: Deed | undefined;
  /** In the drop's decompressed text. */
  offset: number;
  /** The clean record as JSON, from the first config and from the fixed one. */
  clean: { first: string; fixed: string };
}

export interface PlannedDrop {
  /** Several, where the same text is uploaded more than once. */
  keys: string[];
  body: Buffer;
  records: PlannedRecord[];
  /** The feed's `maxRejects`, as a count. */
  mostRejects: number;
}

/** Which records each subscription of the config takes. */
export const TAKES: Record<string, (serial: number) => boolean> = {
  packed: () => true,
  fifths: (serial) => serial % 5 === 0,
};

/** The fix takes halves, mends the function, and reads a currency from the envelope. Its default is never right. */
export function workloadConfig({ fixed }: { fixed: boolean }): string {
  return configText(`
    const fields = { serial: c.int(), amount: c.${fixed ? 'number' : 'int'}(), note: c.string() };
    const deeds = {
      kill() { for (const kept = []; ; ) kept.push(new Array(100_000).fill(0.5)); },
      hang() { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); },
    };
    const note = c.string().map((text) => (${fixed} || deeds[text]?.(), text));
    const currency = c.string().from(c.source.envelope('currency')).default('USD');
    const plain = defineFeed({ name: 'plain', record: c.object({ ...fields, note }) });
    const wrapped = defineFeed({ name: 'wrapped', records: 'data', record: c.object({ ...fields, ${fixed ? 'currency' : ''} }) });
    const guarded = defineFeed({ name: 'guarded', duplicates: 'skip', maxRejects: '50%', record: c.object(fields) });
    export default definePipeline({
      feeds: [plain, wrapped, guarded],
      subscriptions: { packed: { pack: true }, fifths: { where: ({ serial }) => serial % 5 === 0 } },
    });`);
}

const LAYOUTS = {
  lines: { feed: 'plain', open: '', between: '\n', close: '\n', gzip: false },
  array: { feed: 'plain', open: '[', between: ',', close: ']', gzip: true },
  wrapped: { feed: 'wrapped', open: '{"data":[', between: ', ', close: '],"currency":"EUR"}', gzip: false },
  twice: { feed: 'guarded', open: '', between: '\n', close: '\n', gzip: false },
};

interface Shape {
  layout: keyof typeof LAYOUTS;
  count: number;
  /** The share of its records that are `mendable`. */
  mendable?: number;
  /** That of its second record. */
  deed?: Deed;
}

/** Even the shortest trial has these. */
const ESSENTIALS: Shape[] = [
  { layout: 'lines', count: 5, deed: 'kill' },
  { layout: 'array', count: 5, deed: 'hang' },
  { layout: 'twice', count: 30 },
  { layout: 'twice', count: 20, mendable: 0.9 },
  { layout: 'array', count: 3_000 },
  { layout: 'wrapped', count: 1 },
];
/** In turn: drops that are small enough to travel in a message, of one stored part, and of several parts. */
const SIZES = [40, 7, 1, 300, 12, 3, 90, 2_500, 25, 2, 60, 150, 9, 5, 33, 18, 4, 70, 5_500];

/** Plans drops whose outcome is worked out here, and not by the code under test. */
export class Workload {
  private serial = 0;
  private drops = 0;

  constructor(private readonly random: Random) {}

  /** Drops of every layout and size, with about this many records. */
  mixed(records: number): PlannedDrop[] {
    const end = this.serial + records;
    const drops = ESSENTIALS.map((shape) => this.plan(shape));
    const layouts = Object.keys(LAYOUTS) as Shape['layout'][];
    for (let turn = 0; this.serial < end; turn++) {
      const count = Math.min(SIZES[turn % SIZES.length]!, end - this.serial);
      const layout = layouts[turn % layouts.length]!;
      const luck = this.random.fraction();
      const deed =
        layout === 'lines' && count < 100 && luck < 0.06 ? (luck < 0.03 ? 'kill' : 'hang') : undefined;
      drops.push(this.plan({ layout, count, deed, mendable: luck > 0.85 ? 0.7 : undefined }));
    }
    return drops;
  }

  plan({ layout, count, mendable = 0.02, deed }: Shape): PlannedDrop {
    const { feed, open, between, close, gzip } = LAYOUTS[layout];
    const texts: string[] = [];
    const records: PlannedRecord[] = [];
    for (let offset = open.length; records.length < count;) {
      const { text, ...record } = this.planRecord(feed, mendable, records.length === 1 ? deed : undefined);
      texts.push(text);
      records.push({ ...record, offset });
      offset += Buffer.byteLength(text) + between.length;
    }
    const text = open + texts.join(between) + close;
    const key = `${feed}/${this.drops++}`;
    return {
      keys: layout === 'twice' ? [key, `${key}-again`] : [key],
      body: gzip ? gzipSync(text) : Buffer.from(text),
      records,
      mostRejects: layout === 'twice' ? count / 2 : Infinity,
    };
  }

  private planRecord(
    feed: string,
    mendable: number,
    deed: Deed | undefined,
  ): Omit<PlannedRecord, 'offset'> & { text: string } {
    const { random } = this;
    const serial = this.serial++;
    const luck = random.fraction();
    const quality = deed || luck < mendable ? 'mendable' : luck > 0.99 ? 'broken' : 'good';
    const amount = Math.floor(random.fraction() * 1000) + (quality === 'mendable' && !deed ? 0.5 : 0);
    // Now and then, a record too big for any message.
    const note =
      deed ?? (serial % 50_000 === 100 ? 'x'.repeat(1_100_000) : `né ${'.'.repeat(random.fraction() * 60)}`);
    const raw = { serial, amount: quality === 'broken' ? 'lots' : amount, note, extra: true };
    const first = JSON.stringify({ serial, amount, note });
    const fixed = feed === 'wrapped' ? JSON.stringify({ serial, amount, note, currency: 'EUR' }) : first;
    return { serial, quality, deed, text: JSON.stringify(raw), clean: { first, fixed } };
  }
}
