import { SCALARS } from './scalars.js';
import { base64, flagged, leaf, list, object, reference, text } from './values.js';

/** Makes shapes: the source of a converter as `code`, and `make`, which gives a raw value for it. Every name is unique. */
export class Shapes {
  private count = 0;

  constructor(
    private readonly random,
    private readonly feed,
  ) {}

  pick = (choices) => choices[Math.floor(this.random() * choices.length)];
  chance = (share) => this.random() < share;
  some = (most, make) => Array.from({ length: 1 + Math.floor(this.random() * most) }, make);
  name = (prefix) => `${prefix}${++this.count}k`;
  anyLeaf = () => leaf(this.name('v'), this.name('v'));
  extra = () => [
    this.name('x'),
    this.chance(0.2) ? object([[this.name('x'), this.anyLeaf()]]) : this.anyLeaf(),
  ];

  /** Any converter, with some of its methods. */
  any(depth) {
    const kinds = [
      'list',
      'map',
      'object',
      'object',
      'tagged',
      'byFields',
      'byType',
      'json',
      'base64',
      'lazy',
      'pipe',
    ];
    const plain = ['scalar', 'scalar', 'scalar', 'scalar', 'redacted', 'redacted', 'constant'];
    let shape = this[this.pick(depth > 0 && this.chance(0.6) ? kinds : plain)](depth - 1);
    const { given = this.pick(['{}', '[]', '{ a: null }']) } = shape;
    const then = (code, change = (value) => value) => {
      const { make } = shape;
      shape = { code: shape.code + code, make: () => change(make()) };
    };
    const orNothing = (nothing) => (value) =>
      this.chance(0.2)
        ? flagged(leaf(nothing, 'something'), { dropped: /redacted|constant/.test(shape.code) })
        : value;
    const isConstant = shape.code.startsWith('c.constant');
    if (this.chance(0.1)) then('.map((value) => [value])');
    if (isConstant) return shape;
    if (this.chance(0.1)) then(".nulls('-').optional()", orNothing('-'));
    else if (this.chance(0.15)) then('.optional()', orNothing(this.pick([null, ...(this.feed.nulls ?? [])])));
    else if (this.chance(0.05)) then('.optional().omitIf(null)', orNothing(null));
    else if (this.chance(0.16)) then(`.default(${given})`, orNothing(null));
    if (this.chance(0.08)) then(`.catch(${given})`, (value) => flagged(value, { mayBeCaught: true }));
    const { code, make } = shape;
    return { code, make: () => this.respell(make()) };
  }

  /** Habits that can befall any value, whether or not its converter takes them. */
  respell(value) {
    const { dialects, references } = this.feed;
    if (this.chance(0.03)) return list([value]);
    if (references && this.chance(0.1)) return reference(value, this.name('t'));
    if (value.kind === 'leaf' && dialects?.[0] === 'xml' && this.chance(0.3)) {
      const attribute = Object.assign(this.anyLeaf(), {
        dropped: value.dropped,
        mayBeCaught: value.mayBeCaught,
      });
      return object([
        ['#text', value],
        [`@${this.name('x')}`, attribute],
      ]);
    }
    return ['list', 'object'].includes(value.kind) && this.chance(0.08)
      ? text(value, this.chance(0.15))
      : value;
  }

  scalar() {
    const { code, values, given } = this.pick(SCALARS);
    return { code, given, make: () => leaf(...(this.chance(0.5) ? values : values.toReversed())) };
  }

  redacted() {
    const code = this.pick(['c.redacted()', "c.redacted('*')", 'c.int().pipe(c.redacted())']);
    const secret = () => String(7391460000 + ++this.count);
    return {
      code,
      make: () =>
        flagged(leaf(secret() + this.pick(['', '', '', '', 'x']), secret()), { dropped: true, secret: true }),
    };
  }

  constant() {
    return { code: "c.constant('same')", make: () => flagged(this.anyLeaf(), { dropped: true }) };
  }

  json() {
    const options = this.pick([
      '',
      "dropKeys: ['gone']",
      "dropNestedKeys: ['gone']",
      "renameKeys: 'PascalCase', flatten: '.'",
    ]);
    const gone = () => ['gone', flagged(this.anyLeaf(), { dropped: options.startsWith('drop') })];
    return {
      code: `c.json({ ${options} })`,
      make: () => object([this.extra(), [this.name('x'), object([gone(), this.extra()])]]),
    };
  }

  base64(depth) {
    const { code, make } = this.object(depth);
    return { code: `c.base64(${code})`, make: () => base64(make(), this.chance(0.3)) };
  }

  lazy(depth) {
    const { code, make } = this.any(depth);
    return { code: `c.lazy(() => ${code})`, make };
  }

  pipe(depth) {
    const { code, make } = this.object(depth);
    return { code: `${this.pick(['c.json()', 'c.custom((raw) => raw)'])}.pipe(${code})`, make };
  }

  list(depth) {
    const item = this.any(depth);
    const make = () => {
      const items = this.some(3, item.make);
      if (this.chance(0.1)) return items[0];
      return this.chance(0.1) ? object(items.map((one, i) => [String(i), one])) : list(items);
    };
    return { code: `c.list(${item.code}${this.pick(['', ", { split: ',' }"])})`, make };
  }

  map(depth) {
    const value = this.any(depth);
    const arrays = this.pick([undefined, 'pairs', 'positions']);
    const pair = () => {
      const key = leaf(this.name('m'), this.name('m'));
      // Where the value is left out, so is its key.
      key.dropped = value.code.includes('omitIf') || this.feed.omitNulls;
      if (this.chance(0.3)) return list([key, value.make()]);
      const label = this.pick(['key', 'Name']);
      const others = this.pick([[], [], [this.extra()], label === 'key' ? [['name', this.anyLeaf()]] : []]);
      return object([[label, key], ['value', value.make()], ...others]);
    };
    const make = () => {
      if (arrays === 'pairs' && this.chance(0.8)) return this.chance(0.1) ? pair() : list(this.some(2, pair));
      if (arrays === 'positions' && this.chance(0.8)) return list(this.some(2, value.make));
      return object(this.some(2, () => [this.name('m'), value.make()]));
    };
    return { code: `c.map(${value.code}${arrays ? `, { arrays: '${arrays}' }` : ''})`, make };
  }

  byType(depth) {
    const objects = this.object(depth, true);
    return {
      code: `c.byType({ object: ${objects.code}, array: c.list(c.int()), number: c.int(), boolean: c.boolean(), string: c.date() })`,
      make: () => this.pick([objects.make, objects.make, () => list([leaf(1, 2)]), () => leaf(3, true)])(),
    };
  }

  byFields(depth) {
    const cases = [this.object(depth, true), this.object(depth, true)];
    return { code: `c.byFields([${cases.map(({ code }) => code)}])`, make: () => this.mixOf(cases) };
  }

  /** The value of one case, at times with a field of the other. */
  mixOf(cases) {
    const [one, other] = this.chance(0.5) ? cases : cases.toReversed();
    const { members } = one.make();
    // A case that keeps or borrows keys has asked for that field, though another case would redact it.
    const isOpen = cases.some(({ code }) => /keep|other/.test(code));
    return object(this.chance(0.2) && !isOpen ? [...members, ...other.make().members.slice(0, 1)] : members);
  }

  tagged(depth) {
    const cases = [this.object(depth, true), this.object(depth, true)];
    const [tag, key, box] = [this.name('f'), this.name('f'), this.name('f')];
    const way = this.pick(['tag', 'from', 'nested', 'wrapper', 'fields']);
    const options = {
      tag: "aliases: { first: 'a' }, fallback: c.object({})",
      from: `from: '${key}'`,
      nested: `from: '${box}.${key}'`,
      wrapper: "by: 'wrapper'",
      fields: "by: 'fields'",
    }[way];
    const make = () => {
      if (way === 'fields') return this.mixOf(cases);
      const at = this.pick([0, 1]);
      const value = cases[at].make();
      if (way === 'wrapper') return object([['aB'[at], value]]);
      const name = () => leaf('aB'[at], 'neither');
      const own = {
        tag: [tag, name()],
        from: [key, name()],
        nested: [box, object([[key, name()], this.extra()])],
      }[way];
      const namesake = this.chance(0.15) ? [[way === 'tag' ? tag.toUpperCase() : tag, this.anyLeaf()]] : [];
      return object([own, ...value.members, ...namesake]);
    };
    return { code: `c.tagged('${tag}', { a: ${cases[0].code}, b: ${cases[1].code} }, { ${options} })`, make };
  }

  /** With `isWhole`, its raw value is always an object. */
  object(depth, isWhole = false) {
    const box = this.name('f');
    const fields = this.some(3, () => this.field(depth, box));
    const isPlain = fields.every(({ value }) => value);
    const options = {
      unknown: this.pick([undefined, 'drop', 'keep', 'keep', 'reject']),
      keys: this.chance(0.15) ? 'exact' : undefined,
      arrays: this.pick([undefined, undefined, 'merge', isPlain ? 'positions' : undefined]),
      shorthand: isPlain && fields.length === 1 && this.chance(0.5) ? fields[0].name : undefined,
    };
    if (this.chance(0.08) && !isWhole) {
      const source = this.pick(['otherKey', 'otherValue']);
      fields.push({
        name: this.name('f'),
        code: `c.json().from(c.source.${source}).optional()`,
        members: () => [],
      });
    }
    const make = () => {
      if (!isWhole && options.shorthand && this.chance(0.3)) {
        const value = fields[0].value();
        if (value.kind === 'leaf') return value;
      }
      if (!isWhole && options.arrays === 'positions' && this.chance(0.7))
        return list([
          ...fields.flatMap(({ value }) => value?.() ?? []),
          ...this.pick([[], [flagged(this.anyLeaf(), { isFurtherItem: true })]]),
        ]);
      const members = this.membersOf(fields, box, options);
      if (this.chance(options.unknown === 'reject' ? 0.05 : 0.4)) members.push(this.extra());
      if (this.chance(0.15)) {
        // One key comes again with another value, at times in another spelling.
        const again = this.pick(this.membersOf(fields, box, options));
        if (again)
          members.splice(this.pick([0, members.length]), 0, [
            this.pick([again[0], again[0].toUpperCase()]),
            again[1],
          ]);
      }
      const isMerged = !isWhole && options.arrays === 'merge' && members.length > 1 && this.chance(0.7);
      return isMerged ? list(members.map((member) => object([member]))) : object(members);
    };
    const declared = fields.map(({ name, code }) => `${name}: ${code}`).join(', ');
    return { code: `c.object({ ${declared} }, ${JSON.stringify(options)})`, make };
  }

  /** The fields that read from `box` share it. */
  membersOf(fields, box, { keys }) {
    const all = fields.flatMap(({ members }) => members());
    const boxed = all.filter(([key]) => key === box).flatMap(([, { members }]) => members);
    const others = all
      .filter(([key]) => key !== box)
      .map(([key, value]) => [!keys && this.chance(0.1) ? key.toUpperCase() : key, value]);
    if (boxed.length === 0) return others;
    const twin = this.chance(0.15)
      ? fields.flatMap(({ members }) => members()).find(([key]) => key === box)
      : undefined;
    const twins = twin?.[1].members.map(([key, value]) => [key.toUpperCase(), value]) ?? [];
    return [...others, [box, this.respell(object([...boxed, ...twins, ...this.pick([[], [this.extra()]])]))]];
  }

  /** A field: its `code`, and the `members` that it reads. One that reads its own key has `value` too. */
  field(depth, box) {
    const [name, key, second] = [this.name('f'), this.name('f'), this.name('f')];
    const way = this.chance(0.5)
      ? 'own'
      : this.pick(['either', 'boxed', 'boxed', 'bare', 'item', 'label', 'self', 'zone', 'around']);
    if (way === 'self') {
      const { code, make } = this.pick(
        [
          () => this.object(depth - 1, true),
          () => this.tagged(depth - 1),
          () => this.byFields(depth - 1),
        ].slice(0, depth > 0 ? 3 : 1),
      )();
      return { name, code: `${code}.from(c.source.self)`, members: () => make().members };
    }
    if (way === 'zone') {
      const members = () => [
        [name, leaf('2024-03-05 06:07', '2024-03-06 06:07')],
        [key, leaf('Europe/Oslo', 'Asia/Tokyo')],
      ];
      return { name, code: `c.timestamp({ zoneFrom: '${key}' })`, members };
    }
    if (way === 'around') {
      const source = this.pick([
        "envelope('batch')",
        'expanded',
        'recordKey',
        'dropKey',
        'index',
        'line',
        'column',
      ]);
      return { name, code: `c.json().from(c.source.${source})`, members: () => [] };
    }
    const { code, make } = this.any(depth);
    if (way === 'own') return { name, code, value: make, members: () => [[name, make()]] };
    const labelled = (label, value) =>
      object([['label', leaf(label, 'changed')], [second, value], ...this.pick([[], [this.extra()]])]);
    const [sources, members] = {
      either: [[key, second], () => this.pick([[key], [second], [key, second]]).map((one) => [one, make()])],
      boxed: [[`${box}.${key}`], () => [[box, object([[key, make()]])]]],
      bare: [
        [`${key}.${second}`, key],
        () => [[key, this.chance(0.3) ? make() : object([[second, make()], this.extra()])]],
      ],
      item: [
        [`${key}[0]`],
        () => [
          [
            key,
            this.pick([text, (items) => items, (items) => items])(
              list([make(), ...this.pick([[], [this.anyLeaf()]])]),
            ),
          ],
        ],
      ],
      label: [
        [`${key}[label=it].${second}`],
        () => {
          const items = [labelled('it', make()), ...this.pick([[], [labelled('not', this.anyLeaf())]])];
          return [
            [
              key,
              this.respell(
                this.chance(0.7) ? list(items) : object(items.map((one) => [this.name('m'), one])),
              ),
            ],
          ];
        },
      ],
    }[way];
    return { name, code: `${code}.from(${sources.map((one) => `'${one}'`)})`, members };
  }
}
