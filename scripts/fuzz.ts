/**
 * Mutation fuzz of the reader and parser: `npm run fuzz -- [inputs] [seed]`. It fails on a throw, on an
 * input that takes long, on output that is not JSON, on a result that depends on chunking or on parsing
 * ahead, and where the strict parser disagrees with `JSON.parse`.
 */
import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { c, defineFeed, type Feed } from 'oneshape';
import { Random } from '../harness/random.js';
import { Conversion } from '../shared/engine/conversion.js';
import { toPlain } from '../shared/json/js-values.js';
import { parse } from '../shared/json/parser.js';
import { JSON5, ParseFailure, STRICT } from '../shared/json/syntax.js';
import { writeJson } from '../shared/json/writer.js';
import { comparePositions, positionOf, type Frame } from '../shared/reader/records/frame.js';
import { Framer } from '../shared/reader/recovery/read-by-layout.js';

const SEEDS = [
  '{"a":[1,-2.50,3e7,0.001,true,null],"b":{"c":"é\\u00e9\\n😀","":9007199254740993}}',
  '{"r":[{"k":1},{"k":"x"}],"n":2}\n{"r":{"k":[]}}\n{"r":[]}\n',
  '[\n  {"k": "http://h/p"},\n  {"k": [{"ref": "0.k"}]}\n]',
  "// note\n{a:'it\\'s',b:+.5,c:0xC8,d:NaN,/* e */f:[1,,undefined,],g:'\\\n',h:ObjectId(\"1\")}",
  '{"k":1}\r\n{"k":2},\r\n"text"\r\n12\r\n[1]',
  `[1,{a:'}'/* ] */},{b:"\\"]"},{c:[1.0,{}]// }\n},{"d":"é"},{},{},"${'x'.repeat(60)}"]`,
  "{'a': True, 1: (None, u'\\xe9', nan), 'd': Decimal('1.50')}\n{'r': [(1,), -inf]}",
  ')]}\'\nwindow.data = [{"k":007},{"k":"C:\\Data"}];\nback({"r":[1]});',
  '06:07 INFO {"k":"two\nlines"}\n[warn] {"k":2}\\n{"k":3}',
  '[{"n":1,"r":[{"k":[1,2],"m":3},{"k":4}]},\n{"r":"{\\"k\\":[5]}"},{"r":"eyJrIjpbNl19"}]',
  '{"r":[["a","b"],[1,2],[3]],"n":["x","y"]}',
  '{\n  "r": [\n    {\n      "k": [\n        {"k": 1}\n      ]\n    },\n    {\n      "k": "b"\n    }\n  ]\n}',
].map((text) => Buffer.from(text));
const PIECES = [
  ...'{}[]();="\'\\,:/*\n\r \t0159.eE+-xu\0\x1e\u2028\u00a0\ufeffé',
  '//',
  '/*',
  '*/',
  'null',
  '\\u',
  '\\n',
  'None',
  '1e999',
  '[[[[',
].map((text) => Buffer.from(text));

const record = c.json();
const withEnvelope = c.custom((value, { envelope }) => [value, envelope]);
const FEEDS: Feed[] = [
  defineFeed({ name: 'json5', record }),
  defineFeed({ name: 'strict', record, syntax: 'strict', records: '$' }),
  defineFeed({ name: 'envelope', record: withEnvelope, records: 'r' }),
  defineFeed({ name: 'nested', record: withEnvelope, records: 'r.k', empty: 'accept' }),
  defineFeed({ name: 'header', record, records: 'r', columns: 'header' }),
  defineFeed({ name: 'columns', record, records: 'r', columns: c.source.envelope('n') }),
  defineFeed({ name: 'python', record, dialects: ['python'] }),
  defineFeed({ name: 'all-json5', record, syntax: 'json5', dialects: ['javascript'] }),
  defineFeed({ name: 'as-written', record, tolerate: ['backslashes', 'leading-zeros'] }),
  defineFeed({ name: 'line-breaks', record, tolerate: ['line-breaks'] }),
  defineFeed({ name: 'log', record, tolerate: ['line-prefix'] }),
  defineFeed({ name: 'keyed', record, records: '*', dialects: ['javascript', 'mongo'] }),
  defineFeed({ name: 'references', record, references: { key: 'ref' } }),
];

function mutate(random: Random): Buffer {
  let bytes = random.pick(SEEDS);
  for (let edits = 1 + random.below(4); edits > 0; edits--) {
    const at = random.below(bytes.length + 1);
    const other = random.pick(SEEDS);
    const insert = random.pick([
      random.pick(PIECES),
      random.pick(PIECES),
      Buffer.of(random.below(256)),
      Buffer.of(),
      other.subarray(random.below(other.length)),
    ]);
    bytes = Buffer.concat([
      bytes.subarray(0, at),
      insert,
      bytes.subarray(at + random.pick([0, 0, 1, 1, 7, 1000])),
    ]);
  }
  return bytes;
}

function outcomes(feed: Feed, chunks: Buffer[], parsesAhead: boolean): string[] {
  const framer = new Framer({ ...feed.reader, parsesAhead });
  const frames: Frame[] = [...chunks.flatMap((chunk) => [...framer.push(chunk)]), ...framer.finish()].flat();
  const conversion = new Conversion(feed, { source: '', key: '', lookups: new Map() });
  return frames.map((frame, i) => {
    assert(
      i === 0 || comparePositions(positionOf(frames[i - 1]!), positionOf(frame)) < 0,
      'positions must rise',
    );
    const outcome = conversion.convert(frame);
    if (!outcome) return `${frame.offset} no record`;
    if (outcome.ok) JSON.parse(outcome.json);
    else assert(!outcome.reject.issues[0]!.message.includes('too large to convert'), 'a converter threw');
    return `${frame.offset} ${frame.length} ${outcome.ok ? outcome.json : JSON.stringify(outcome.reject)}`;
  });
}

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function checkInput(bytes: Buffer, random: Random): void {
  const expected = isUtf8(bytes) ? attempt(() => JSON.parse(bytes.toString())) : undefined;
  for (const syntax of expected === undefined ? [STRICT] : [STRICT, JSON5]) {
    const parsed = parse(bytes, 0, bytes.length, syntax);
    assert.deepEqual(
      parsed instanceof ParseFailure ? undefined : JSON.parse(writeJson(toPlain(parsed))),
      expected,
    );
  }
  const feed = random.pick(FEEDS);
  const at = random.below(bytes.length + 1);
  assert.deepEqual(
    outcomes(
      feed,
      [bytes.subarray(0, at), bytes.subarray(at, at + 1), bytes.subarray(at + 1)],
      random.below(4) > 0,
    ),
    outcomes(feed, [bytes], false),
    feed.name,
  );
}

const HANG_MS = 10_000;

if (isMainThread) {
  const [inputs = 1_000_000, seed = 1] = process.argv.slice(2).map(Number);
  // The work runs on another thread, so that this one can notice when it stands still.
  const done = new Int32Array(new SharedArrayBuffer(4));
  const start = `import('tsx/esm/api').then(({ tsImport }) => tsImport(${JSON.stringify(import.meta.url)}, ${JSON.stringify(import.meta.url)}))`;
  const worker = new Worker(start, { eval: true, workerData: { inputs, seed, done } });
  let before = -1;
  setInterval(() => {
    assert(done[0] !== before, `Input ${before} of seed ${seed} hangs.`);
    before = done[0]!;
  }, HANG_MS).unref();
  worker.on('exit', () => {
    assert.equal(done[0], inputs);
    console.log(`${inputs} inputs, seed ${seed}: no throw, hang or disagreement`);
  });
} else {
  const { inputs, seed, done } = workerData as { inputs: number; seed: number; done: Int32Array };
  const random = new Random(seed);
  for (; done[0]! < inputs; Atomics.add(done, 0, 1)) {
    const bytes = mutate(random);
    try {
      checkInput(bytes, random);
    } catch (error) {
      throw new Error(`Input ${done[0]} of seed ${seed} fails: ${JSON.stringify(bytes.toString('latin1'))}`, {
        cause: error,
      });
    }
  }
}
