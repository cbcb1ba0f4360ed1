import Ajv from 'ajv/dist/2020.js';
import { c } from 'oneshape';
import { DIALECTS } from '../../../shared/dialects/index.js';
import { jsonSchemaOf } from '../../../shared/feed/json-schema.js';
import { generateFeed } from './generated/feeds.js';
import { leavesOf, write } from './generated/values.js';

const FIRST_SEED = Number(process.env.PROPERTY_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.PROPERTY_RUNS ?? 250) }, (_, i) => FIRST_SEED + i);

/** Runs a check on every record of every feed, and gives the shortest few of the faults that it names. */
function faultsOf(checkFeed) {
  const faults = [];
  for (const seed of SEEDS) {
    const generated = generateFeed(seed);
    const check = checkFeed(generated);
    for (const record of generated.records) {
      const run = generated.convert(record);
      const fault = check(record, run);
      const result = run.outcome.json ?? JSON.stringify(run.outcome.reject.issues);
      if (fault) faults.push([fault, generated.source, run.drop, result].join('\n'));
    }
  }
  return faults.sort((a, b) => a.length - b.length).slice(0, 4);
}

/** Names are unique in a feed, so the last key of a counted path tells which raw values it stands for. */
function isCounted({ leaf, keys }, { unknownFields, coercions }) {
  if (leaf.mayBeCaught && Object.values(coercions).some((kinds) => kinds.caught)) return true;
  return Object.keys(unknownFields).some((path) => {
    const last = path
      .replace(/(?:\[\]|\.\*)+$/, '')
      .split('.')
      .at(-1);
    const isKey =
      last === path.split('.').at(-1) ? (key) => key === last : (key) => key.toLowerCase() === last;
    return keys.some(isKey) || (leaf.isFurtherItem && /^\d+$/.test(last));
  });
}

/** Text that is published unread is the record's value, and what a reference inside it points to is not. */
const isOnlyNamed = ({ inText }, json) => inText && json.includes(write(inText, { targets: new Map() }));

const standIns = ({ coercions }) =>
  Object.values(coercions).reduce((sum, kinds) => sum + (kinds.null_stand_in ?? 0), 0);

test('changing any raw value changes the output, or is an issue, or is counted, or the feed drops it', () => {
  let changes = 0;
  const faults = faultsOf(({ convert }) => (record, { drop, outcome, tally }) => {
    if (!outcome.ok) return undefined;
    const counts = tally();
    const lost = leavesOf(record).find((place) => {
      if (place.leaf.dropped || isCounted(place, counts)) return false;
      changes++;
      const changed = convert(record, place.leaf);
      if (changed.outcome.json !== outcome.json) return false;
      if (changed.drop.startsWith(drop.split('"targets":')[0]) && isOnlyNamed(place, outcome.json))
        return false;
      // A value that now stands for nothing gives way to a later source, which may hold the same.
      return !isCounted(place, changed.tally()) && standIns(changed.tally()) === standIns(counts);
    });
    return (
      lost &&
      `Lost: ${JSON.stringify(lost.leaf.value)} at ${lost.keys.join('.')}, with ${JSON.stringify(counts)}`
    );
  });
  expect(faults).toEqual([]);
  expect(changes).toBeGreaterThan(5 * SEEDS.length);
});

test('every clean record fits its printed schema', () => {
  const ajv = new Ajv.default({ strict: true, validateSchema: false, code: { optimize: false } });
  let clean = 0;
  const faults = faultsOf(({ feed }) => {
    const schema = JSON.parse(JSON.stringify(jsonSchemaOf(feed)));
    const validate = ajv.compile(schema);
    ajv.removeSchema(schema);
    return (_, { outcome }) =>
      outcome.ok && ++clean && !validate(JSON.parse(outcome.json)) && ajv.errorsText(validate.errors);
  });
  expect(faults).toEqual([]);
  expect(clean).toBeGreaterThan(2 * SEEDS.length);
});

test('no redacted value is in a clean record, an issue or a count', () => {
  const seen = { clean: 0, rejected: 0 };
  const faults = faultsOf(() => (record, { outcome, tally }) => {
    const secrets = leavesOf(record).flatMap(({ leaf }) => (leaf.secret ? leaf.value : []));
    if (secrets.length > 0) seen[outcome.ok ? 'clean' : 'rejected']++;
    const shown = JSON.stringify([outcome.json, outcome.reject?.issues, tally()]);
    return secrets.find((secret) => shown.includes(secret));
  });
  expect(faults).toEqual([]);
  expect(Math.min(seen.clean, seen.rejected)).toBeGreaterThan(SEEDS.length / 4);
});

test('the feeds that give clean records use every converter, source, method, option and dialect', () => {
  const used = SEEDS.slice(0, 250)
    .map(generateFeed)
    .filter(({ records, convert }) => records.some((record) => convert(record).outcome.ok))
    .map(({ source }) => source.replaceAll('"', ''))
    .join();
  const { source, ...converters } = c;
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(c.int())).filter(
    (name) => !['constructor', 'andThen', '~standard'].includes(name),
  );
  // A converter names its options when it refuses one.
  const options = Object.values(converters).flatMap((make) =>
    [[], [c.int()], [['a']], [{}], [() => 1], ['a', {}], ['a', c.int()]].flatMap((args) => {
      try {
        make(...args, { '?????????': 1 });
        return [];
      } catch ({ message }) {
        return /no option .*Use one of (.*)/.exec(message)?.[1].match(/\w+/g) ?? [];
      }
    }),
  );
  const names = [
    ...Object.keys(converters).map((name) => `c.${name}(`),
    ...Object.keys(source).map((name) => `c.source.${name}`),
    ...methods.map((name) => `.${name}(`),
    ...options.map((name) => `${name}:`),
    ...Object.keys(DIALECTS).map((name) => `dialects:[${name}]`),
  ];
  expect(options).toEqual(expect.arrayContaining(['implied', 'keys', 'fallback', 'split']));
  expect(names.filter((name) => !used.includes(name))).toEqual([]);
});

test('a record that is only written has the same bytes, issues and counts', () => {
  const faults = faultsOf(({ convert }) => (record, { outcome, tally }) => {
    const written = convert(record, undefined, { onlyWritten: true });
    const [expected, found] = [{ outcome, tally }, written].map((one) =>
      JSON.stringify([one.outcome.json, one.outcome.reject, one.tally()]),
    );
    return expected !== found && found;
  });
  expect(faults).toEqual([]);
});
