import { inspect, types } from 'node:util';
import { c } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { lazyCopy } from '../../../shared/core/lazy-copy.js';
import { toPlain } from '../../../shared/json/js-values.js';
import { parseText } from '../../../shared/json/parser.js';
import { JSON5 } from '../../../shared/json/syntax.js';
import { feedOf } from '../../support/convert.js';

const many = Array.from({ length: 100 }, (_, n) => ({ n }));
const LARGE = `{"a":0,"list":${JSON.stringify(many)},"__proto__":{"x":1},"a":1,"7":null}`;

test.each<(value) => unknown>([
  (v) => [v.a, v.list[3], v.list.length, v.list[100], v.none, v.__proto__, v.list === v.list],
  (v) => ['a' in v, 'b' in v, Object.hasOwn(v, '7'), Object.hasOwn(v.list, 'length'), Array.isArray(v.list)],
  (v) => [Object.keys(v), Reflect.ownKeys(v.list).length, { ...v }.a, [...v.list][5], [].concat(v.list)[9]],
  (v) => [v.list.find(({ n }) => n === 7), v.list.at(-1), v.list.map(({ n }) => n), v instanceof Object],
  (v) => [v.list[2].n++, v.list.shift(), v.list.push(1), v.list.reverse()[1], delete v.a, (v.b = 2), v.a],
  (v) => [(v.a = 5), (v.list.length = 2), v.list[2], Object.isFrozen(Object.freeze(v))],
  (v) => inspect(v),
])('a lazy copy acts as a real one: %s', (use) => {
  const raw = parseText(LARGE, JSON5);
  const [lazy, real] = [lazyCopy(raw), toPlain(raw)];
  expect(types.isProxy(lazy)).toBe(true);
  expect(JSON.stringify([use(lazy), lazy])).toBe(JSON.stringify([use(real), real]));
  expect(JSON.stringify(toPlain(raw))).toBe(JSON.stringify(JSON.parse(LARGE)));
});

test('a lazy copy leaves alone what is not read', () => {
  const raw = parseText(LARGE, JSON5);
  Object.defineProperty(raw.get('list'), 90, {
    get() {
      throw new Error('It was read.');
    },
  });
  expect([lazyCopy(raw).a, lazyCopy(raw).list[99]]).toEqual([1, { n: 99 }]);
});

test.each<[string, (raw, context) => unknown, unknown]>([
  ['change it, and reach no other record', (_, { envelope }) => envelope.list.shift(), { n: 0 }],
  ['return a part of it', (_, { envelope }) => envelope.list, many],
  ['clone it', (_, { envelope }) => structuredClone(envelope).list[1], { n: 1 }],
])('a function that reads a large envelope may %s', async (_, code, expected) => {
  const drop = `{"r":[1,2],${LARGE.slice(1)}`;
  const { lines } = await convertDrop(feedOf(c.custom(code), { records: 'r' }), drop);
  expect(lines.map((line) => JSON.parse(line))).toEqual([expected, expected]);
});
