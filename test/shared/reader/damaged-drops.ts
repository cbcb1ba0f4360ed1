// Drops in many layouts, with some records damaged. Nested objects start with the same key as records do.
import { c, defineFeed } from 'oneshape';
import { parseText } from '../../../shared/json/parser.js';
import { JSON5, ParseFailure } from '../../../shared/json/syntax.js';

const indented = (text, pad) => text.replaceAll('\n', `\n${pad}`);
const compact = (value) => JSON.stringify(value);
const pretty = (pad) => (value) => JSON.stringify(value, null, '\t').replaceAll('\t', pad);
const lines = (write, pad) => ({
  write: (value) => indented(write(value), pad),
  open: `[\n${pad}`,
  between: `,\n${pad}`,
  close: '\n]',
});
const nestedOnLines = (value) => compact(value).replace(/(?<=[[,])\{"id":9/g, '\n$&');

/** Line starts or indentation show where each record begins. */
export const CLEAR_LAYOUTS = {
  'one a line': lines(compact, ''),
  'one a line, indented': lines(compact, '  '),
  "one a line, on the brackets' lines": { write: compact, open: '[', between: ',\n ', close: ']' },
  'comma first': { write: compact, open: '[\n', between: '\n,', close: '\n]' },
  'comma first, aligned': { write: compact, open: '[ ', between: '\n, ', close: '\n]' },
  'two spaces': lines(pretty('  '), '  '),
  'four spaces': lines(pretty('    '), '    '),
  tabs: lines(pretty('\t'), '\t'),
  'records not indented': lines(pretty('  '), ''),
  'braces on one line': { write: pretty('  '), open: '[ ', between: ', ', close: ' ]' },
};

/** Nested objects start their lines just as records do, or nothing does. */
export const UNCLEAR_LAYOUTS = {
  'no indentation': lines(pretty(''), ''),
  'nested objects on lines': lines(nestedOnLines, ''),
  'nested objects on lines, after the first': lines(
    (value) => nestedOnLines(value).replaceAll('[\n', '['),
    '',
  ),
  'one line': { write: compact, open: '[', between: ',', close: ']' },
};

const other = '[\n{"id":9000},\n{"id":9001}\n]';

/** Each puts two lists into a drop. `pad` indents the lines of each list. */
export const SETTINGS = {
  'bare lists': { wrap: (a, b) => `${a}\n${b}\n` },
  'after an empty page': { wrap: (a, b) => `[]\n${a}\n${b}` },
  envelopes: { records: 'r', wrap: (a, b) => `{"r":${a},"page":0}\n{"r":${b},"other":${other},"page":1}\n` },
  'indented envelopes': {
    records: 'd.r',
    pad: '    ',
    wrap: (...lists) =>
      lists.map((list, page) => `{\n  "d": {\n    "r": ${list}\n  },\n  "page": ${page}\n}\n`).join(''),
  },
  'a list of pages': { records: 'r', wrap: (a, b) => `[\n{"page":0,"r":${a}},\n{"page":1,"r":${b}}\n]` },
  'an indented list of pages': {
    records: 'r',
    pad: '    ',
    wrap: (...lists) =>
      `[\n${lists.map((list, page) => `  {\n    "r": ${list},\n    "page": ${page}\n  }`).join(',\n')}\n]`,
  },
};

const PLAIN_TEXTS = ['ok', 'Panel 24 matte', 'http://h/p', "it's", 'a, b: c', 'é😀', ''];
const TRICKY_TEXTS = ['}', ']', '{', '[', '},{', '},{}', ']}', '"', '\\', '/*', '*/', '[{"id":9}]', '\n'];

function recordOf(random, id, texts) {
  const nested = () => ({
    id: 900 + random.below(99),
    ...(random.below(2) && { tags: [random.pick(texts)] }),
  });
  return {
    id,
    ...(random.below(2) && { user: nested() }),
    text: random.pick(texts),
    ...(random.below(3) && { parts: Array.from({ length: random.below(4) }, nested) }),
    ...(random.below(2) && { last: random.pick([1, null, random.pick(texts)]) }),
  };
}

/** The positions of some characters outside strings, or of the quotes around strings. */
function positions(text, characters) {
  return [...text.matchAll(/"(?:[^"\\]|\\.)*"|./gs)].flatMap(({ 0: token, index }) =>
    !characters.includes(token[0]) ? [] : token[0] === '"' ? [index, index + token.length - 1] : [index],
  );
}

const without = (characters) => (text, random) => {
  const at = random.pick(positions(text, characters)) ?? text.length - 1;
  return text.slice(0, at) + text.slice(at + 1);
};
const stray = (character) => (text, random) => {
  const characters = [...text];
  return characters.toSpliced(1 + random.below(characters.length - 1), 0, character).join('');
};

export const DAMAGE = {
  'a stray quote': stray('"'),
  'a lost quote': without('"'),
  'a lost closing brace': without('}'),
  'a lost opening brace': without('{'),
  'a lost square bracket': without('[]'),
  'a lost comma or colon': without(',:'),
  'a closing brace too many': (text, random) => {
    const at = random.pick(positions(text, ',}'));
    return `${text.slice(0, at)}}${text.slice(at)}`;
  },
};

/** Damage that leaves a valid value, as a quote before `//` does, cannot be seen. */
function visibly(damage, text, random) {
  const damaged = damage(text, random);
  return parseText(damaged, JSON5) instanceof ParseFailure ? damaged : visibly(damage, text, random);
}

const withPage = c.object({
  record: c.json().from(c.source.self),
  page: c.int().from(c.source.envelope('page')),
});
const feeds = new Map(
  Object.values(SETTINGS).map((setting) => [
    setting,
    defineFeed({ name: 'test', records: setting.records, record: setting.records ? withPage : c.json() }),
  ]),
);

/** `sound` has the clean lines of the records that were left alone. No two damaged records are neighbours. */
export function damagedDrop(random, layout, setting, damage, { count = 1, tricky = false } = {}) {
  const texts = tricky ? [...PLAIN_TEXTS, ...TRICKY_TEXTS] : PLAIN_TEXTS;
  const size = 3 + random.below(3);
  const damaged = new Set();
  while (damaged.size < count) {
    const id = random.below(2 * size);
    if (!damaged.has(id - 1) && !damaged.has(id + 1)) damaged.add(id);
  }
  const sound = [];
  const lists = [0, 1].map((page) => {
    const items = Array.from({ length: size }, (_, i) => {
      const record = recordOf(random, page * size + i, texts);
      if (damaged.has(record.id)) return visibly(damage, layout.write(record), random);
      sound.push(compact(setting.records ? { record, page } : record));
      return layout.write(record);
    });
    return indented(layout.open + items.join(layout.between) + layout.close, setting.pad ?? '');
  });
  const text = setting.wrap(...lists).replaceAll('\n', random.pick(['\n', '\n', '\r\n']));
  return { text, feed: feeds.get(setting), sound };
}
