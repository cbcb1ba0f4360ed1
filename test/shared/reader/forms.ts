import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipOf } from '../../../harness/zip.js';

// Drops in each form that records can take, built together with the records that they must give.

const WRAPS = {
  none: (json) => json,
  text: (json) => JSON.stringify(json),
  base64: (json) => `"${Buffer.from(json).toString('base64')}"`,
  gzip: (json) => `"${gzipSync(json).toString('base64')}"`,
};

const fromEnvelope = (path) => `c.string().from(c.source.envelope('${path}'))`;
const KEY = 'key: c.string().from(c.source.recordKey)';

/** By name: a feed's options as source text, its fields beside `n`, and what makes one top-level value. */
export const FORMS = {
  nested: {
    options: `records: 'orders.lines'`,
    fields: `shop: ${fromEnvelope('tag')}, order: ${fromEnvelope('orders[*].tag')}`,
    value: (make) =>
      make.tagged('orders', (shop) =>
        make.list(() => make.tagged('lines', (order) => make.list(() => make.record({ shop, order })))),
      ),
  },
  pages: {
    options: `records: 'data', empty: 'accept'`,
    fields: `page: ${fromEnvelope('tag')}`,
    value(make) {
      const records = (page) => (make.pick(4) ? make.list(() => make.record({ page })) : 'null');
      const page = () => (make.pick(6) ? make.tagged('data', records) : '{}');
      return make.pick(2) ? page() : make.list(page);
    },
  },
  starred: {
    options: `records: 'by.*.sent[*]'`,
    fields: `${KEY}, own: ${fromEnvelope('by.*.tag')}`,
    value: (make) =>
      make.tagged('by', () =>
        make.members((key) => make.tagged('sent', (own) => make.list(() => make.record({ key, own })))),
      ),
  },
  keyed: {
    options: `records: 'teams.users.*'`,
    fields: KEY,
    value: (make) =>
      make.tagged('teams', () =>
        make.list(() => make.tagged('users', () => make.members((key) => make.record({ key })))),
      ),
  },
  inside: {
    options: `records: 'records.data.events'`,
    fields: `outer: ${fromEnvelope('records.tag')}, inner: ${fromEnvelope('records.data.tag')}`,
    value(make) {
      const data = (outer) =>
        make.tagged('events', (inner) => make.list(() => make.record({ outer, inner })));
      const item = () => make.wrap(make.tagged('data', (outer) => make.wrap(data(outer))));
      return make.wrap(make.tagged('records', () => make.wrap(make.list(item))));
    },
  },
  payloads: {
    options: `records: 'data[*]'`,
    fields: `outer: ${fromEnvelope('tag')}`,
    value: (make) =>
      make.tagged('data', (outer) => {
        const record = () => make.record({ outer });
        return make.wrap(make.pick(2) ? record() : make.list(record));
      }),
  },
  header: {
    options: `records: 'sheets.values', columns: 'header'`,
    fields: 'note: c.string()',
    value: (make) =>
      make.tagged('sheets', () =>
        make.list(() =>
          make.tagged('values', () => {
            const names = make.names();
            return make.list(() => make.row(names), [JSON.stringify(names)]);
          }),
        ),
      ),
  },
  columns: {
    options: `records: 'tables.rows', columns: c.source.envelope('tables.columns')`,
    fields: 'note: c.string()',
    value: (make) =>
      make.tagged('tables', () =>
        make.list(() => {
          const names = make.names();
          const columns = make.pick(2) ? names : names.map((name) => ({ name }));
          return make.object(
            `"columns":${JSON.stringify(columns)}`,
            `"rows":${make.list(() => make.row(names))}`,
          );
        }),
      ),
  },
  skipping: {
    options: `skip: (raw) => raw?.control === true`,
    fields: '',
    value: (make) => (make.pick(3) ? make.record({}) : '{"control":true}'),
  },
};

export function feedText(name, n = 'c.int()') {
  const { options, fields } = FORMS[name];
  return `{ name: '${name}', ${options}, record: c.object({ n: ${n}, ${fields} }) }`;
}

/** Writes JSON by a list of choices. Some records have a fraction for `n`, which `c.int()` rejects. */
class Maker {
  readonly records = [];
  private picks = 0;
  private tags = 0;

  constructor(
    private readonly choices: number[],
    private readonly space: string,
  ) {}

  pick(range) {
    const at = this.picks++;
    return (this.choices[at % this.choices.length] + Math.floor(at / this.choices.length)) % range;
  }

  list(item, first = []) {
    return `[${[...first, ...Array.from({ length: this.pick(4) }, item)].join(`,${this.space}`)}]`;
  }

  members(member) {
    const keys = Array.from({ length: this.pick(4) }, () => `k.${this.tags++}`);
    return `{${keys.map((key) => `"${key}":${member(key)}`).join(`,${this.space}`)}}`;
  }

  object(...members) {
    return `{${(this.pick(2) ? members : members.reverse()).join(`,${this.space}`)}}`;
  }

  /** An object with a tag of its own, before or after the way on. */
  tagged(key, inner) {
    const tag = `é${this.tags++}`;
    return this.object(`"tag":"${tag}"`, `"${key}":${inner(tag)}`);
  }

  wrap(json) {
    return Object.values(WRAPS)[this.pick(4)](json);
  }

  record(expected) {
    const n = this.records.length + (this.pick(5) === 4 ? 0.5 : 0);
    this.records.push({ n, ...expected });
    return `{"n":${n}}`;
  }

  names() {
    return this.pick(2) ? ['n', 'note'] : ['note', 'n'];
  }

  row(names) {
    this.record({ note: `row ${this.records.length}` });
    return JSON.stringify(names.map((name) => this.records.at(-1)[name]));
  }
}

const edit = fc.record({
  at: fc.noBias(fc.nat()),
  remove: fc.constantFrom(0, 1, 1, 5, Infinity),
  insert: fc.constantFrom('', '', ...'"\\{}[],:\n0a'),
});

function damage(text, { at, remove, insert }) {
  const from = at % (text.length + 1);
  return text.slice(0, from) + insert + text.slice(from + remove);
}

/** `records` are those that were written, and so what a drop with no `edits` must give. */
export function anyDrop({
  forms = Object.keys(FORMS),
  edits = 0,
  values = fc.integer({ min: 1, max: 4 }),
  packings = ['plain', 'plain', 'utf16', 'gzip', 'zip'],
} = {}) {
  return fc
    .record({
      form: fc.constantFrom(...forms),
      choices: fc.array(fc.noBias(fc.nat(59)), { minLength: 7, maxLength: 30 }),
      space: fc.constantFrom('', '', ' ', '\n  '),
      count: values,
      packing: fc.constantFrom(...packings),
      changes: fc.array(edit, { maxLength: edits }),
    })
    .map(({ form, choices, space, count, packing, changes }) => {
      const make = new Maker(choices, space);
      const textOf = () =>
        changes.reduce(damage, Array.from({ length: count }, () => FORMS[form].value(make)).join('\n'));
      const bytes = {
        plain: () => Buffer.from(textOf()),
        utf16: () => Buffer.from(`\ufeff${textOf()}`, 'utf16le'),
        gzip: () => gzipSync(textOf()),
        zip: () => zipOf(['a.json', 'b/c.json'].map((name) => ({ name, content: textOf() }))),
      }[packing]();
      return { form, packing, bytes, records: make.records };
    });
}
