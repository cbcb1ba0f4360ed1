import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { startLocalStack } from '../../cli/local/stack.js';
import { escapeForQueue } from '../../functions/aws/queue-sender.js';
import { runCli } from '../../harness/cli.js';
import { configText } from '../../harness/scratch.js';
import { comparePositions } from '../../shared/reader/records/frame.js';
import { anyDrop as anyForm, feedText, FORMS } from '../shared/reader/forms.js';
import { drain, put, receipts, rejects, writeProject } from './support/stack.js';

const CONFIG = configText(`
  const fields = { n: c.int(), text: c.string().optional(), any: c.json().optional() };
  const plain = defineFeed({ name: 'plain', record: c.object(fields) });
  const record = c.object({ ...fields, page: c.int().from(c.source.envelope('page')) });
  const wrapped = defineFeed({ name: 'wrapped', records: 'data', record });
  const forms = [${Object.keys(FORMS).map((form) => `defineFeed(${feedText(form)})`)}];
  export default definePipeline({ feeds: [plain, wrapped, ...forms], subscriptions: { clean: { pack: true } } });`);

const recordText = fc.oneof(
  {
    weight: 8,
    arbitrary: fc
      .record(
        {
          n: fc.oneof(fc.integer(), fc.integer().map(String), fc.constantFrom('1,234', 1.5, [7])),
          text: fc.string({ unit: 'binary' }),
          any: fc.jsonValue({ maxDepth: 2 }),
          extra: fc.boolean(),
        },
        { requiredKeys: ['n'] },
      )
      .map((record) => JSON.stringify(record)),
  },
  fc.constantFrom('{n: 0x10, any: 1.10,}', '{"n":1,"n":2}', '{"n":1,"any":12345678901234567890}', 'null'),
);

const LAYOUTS = {
  lines: (texts: string[]) => `${texts.join('\n')}\n`,
  array: (texts: string[]) => `[\r\n  ${texts.join(',\r\n  ')}\r\n]`,
  joined: (texts: string[]) => texts.join(' '),
  wrapped: (texts: string[]) => `{"data":[${texts.join()}],"page":"3"}\n{"page":4,"data":{"n":0}}\n{}`,
};

const anyDrop = (counts: fc.Arbitrary<number>, layouts: string[]) =>
  fc
    .record({
      texts: fc.array(recordText, { minLength: 1, maxLength: 8 }),
      count: counts,
      layout: fc.constantFrom(...layouts),
      encoding: fc.constantFrom('utf8', 'utf8', 'utf16le'),
      gzip: fc.boolean(),
      damage: fc.constantFrom('none', 'none', 'cut off', 'lose a byte', 'invalid byte'),
      thousandths: fc.noBias(fc.nat(999)),
    })
    .map(({ texts, count, layout, encoding, gzip, damage, thousandths }) => {
      const records = Array.from({ length: count }, (_, index) => texts[index % texts.length]);
      let bytes = Buffer.from(LAYOUTS[layout](records), encoding);
      const place = () => Math.floor((bytes.length * thousandths) / 1000);
      if (damage === 'invalid byte') bytes[place()] = 0xff;
      if (damage === 'lose a byte')
        bytes = Buffer.concat([bytes.subarray(0, place()), bytes.subarray(place() + 1)]);
      if (gzip) bytes = gzipSync(bytes);
      if (damage === 'cut off') bytes = bytes.subarray(0, place());
      return { feed: layout === 'wrapped' ? 'wrapped' : 'plain', bytes };
    });

const linesOf = (text: string) => text.split('\n').filter(Boolean);

/** Each event's record as it was written, since parsing it would hide a changed number. */
function recordsIn(body: string) {
  const texts = body.slice(1, -1).split(/,(?=\{"specversion":"1\.0","id":")/);
  return JSON.parse(body).map(({ id, source }, index) => ({
    key: source.replace(/^s3:\/\/[^/]+\//, ''),
    position: id.split('-').slice(1).map(Number),
    json: texts[index].slice(texts[index].indexOf('"data":') + '"data":'.length, -1),
  }));
}

test('the local stack and `run` give the same records, rejects and counts', async () => {
  const layouts = Object.keys(LAYOUTS);
  const drops = [
    ...fc.sample(anyDrop(fc.nat(30), layouts), { seed: 3, numRuns: 40 }),
    // Past 5,000 records a drop has several parts.
    ...layouts.flatMap((layout, seed) =>
      fc.sample(anyDrop(fc.constant(5_200), [layout]), { seed, numRuns: 2 }),
    ),
    ...[
      ...Object.keys(FORMS).flatMap((form, seed) => [
        ...fc.sample(anyForm({ forms: [form], edits: 1 }), { seed, numRuns: 2 }),
        ...fc.sample(anyForm({ forms: [form], packings: ['zip'], edits: 1 }), { seed, numRuns: 1 }),
      ]),
      ...fc.sample(anyForm({ forms: ['nested'], packings: ['zip'], values: fc.constant(1_500) }), {
        seed: 1,
        numRuns: 1,
      }),
    ].map(({ form, bytes }) => ({ feed: form, bytes })),
  ];
  const files = Object.fromEntries(drops.map(({ feed, bytes }, index) => [`${feed}/${index}`, bytes]));
  const cwd = writeProject({ ...files, 'oneshape.config.ts': CONFIG });
  const stack = await startLocalStack({ config: join(cwd, 'oneshape.config.ts') });
  try {
    for (const [key, bytes] of Object.entries(files)) await put(stack, key, bytes);
    await stack.idle();
    const queued = (await drain(stack, stack.deployment.subscriptions.clean.queueUrl)).flatMap(recordsIn);
    queued.sort((one, other) => comparePositions(one.position, other.position));
    const found = await receipts(stack);
    expect(new Set(found.map(({ status }) => status))).toEqual(new Set(['clean', 'partial', 'rejected']));
    expect(new Set(found.filter(({ run }) => run.partCount > 1).map(({ feed }) => feed)).size).toBe(3);

    const keys = Object.keys(files);
    const flags = ['--rejects', 'rejects.ndjson', '--receipt', 'receipts.ndjson'];
    const { stdout } = await runCli(['run', ...keys, ...flags], { cwd });
    const written = (file: string) =>
      linesOf(readFileSync(join(cwd, file), 'utf8')).map((line) => JSON.parse(line));
    const stored = keys.map((key) => found.find(({ drop }) => drop.key === key)!);

    const escaped = escapeForQueue(stdout);
    expect(
      keys.flatMap((key) => queued.filter((record) => record.key === key).map(({ json }) => json)),
    ).toEqual(linesOf(escaped));

    const storedRejects = await Promise.all(
      stored.map(async (receipt) =>
        (await rejects(stack, receipt)).map((reject) => ({
          ...reject,
          source: receipt.drop.key,
          id: undefined,
          version: undefined,
        })),
      ),
    );
    expect(storedRejects.flat()).toEqual(written('rejects.ndjson'));

    const counts = ({ status, read, clean, rejected, skipped, coercions, unknownFields }) => ({
      status,
      read,
      clean,
      rejected,
      skipped,
      coercions,
      unknownFields,
    });
    expect(stored.map(counts)).toEqual(written('receipts.ndjson').map(counts));
  } finally {
    await stack.stop();
  }
});
