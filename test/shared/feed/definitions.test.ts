import { c, defineFeed, definePipeline } from 'oneshape';
import { checkExamples } from '../../../shared/engine/examples.js';
import { feedForKey } from '../../../shared/feed/feed-for-key.js';
import { feedOf } from '../../support/convert.js';

const feed = (name, match) => defineFeed({ name, match, record: c.json() });

test.each([
  [() => c.decimal({ scael: 2 }), /no option "scael"\. Did you mean "scale"/],
  [() => c.decimal({ round: 'down' }), /needs "scale"/],
  [() => c.int({ min: '1' }), /"min" must be a number/],
  [() => c.int({ locale: 'xx-nowhere' }), /not a known locale/],
  [() => c.timestamp({ zone: 'Mars/Olympus' }), /not a known time zone/],
  [() => c.date({ formats: ['DD-MM-YYYY'] }), /has "DD"/],
  [() => c.date({ formats: ['dd-MM-yy'] }), /has "yy"/],
  [() => c.date({ formats: ['yyyyMd'] }), /two ways/],
  [() => c.object({ id: c.int() }, { shorthand: 'ID' }), /names no field\. Did you mean "id"/],
  [() => c.object({ id: c.int }), /"id" must be a converter.*parentheses/],
  [() => c.list(c.int().from('a')), /only on a field/],
  [() => c.int().from('a..b'), /not a path/],
  [() => c.int().default(NaN), /JSON value/],
  [() => c.enum(['a'], { aliases: { b: 'c' } }), /not declared/],
  [() => c.flags({ a: 3 }), /power of two/],
  [() => c.byType({ text: c.string() }), /no option "text"/],
  [() => c.lookup('../secrets.json', c.json()), /under lookups/],
  [() => feedOf(c.json(), { record_path: 'a' }), /no option "record_path"/],
  [() => feedOf(c.json(), { encoding: 'klingon' }), /known encoding/],
  [() => feedOf(c.json(), { dialects: ['yaml'] }), /"xml", "mongo"/],
  [() => feedOf(c.json(), { records: 'a[k=v]' }), /"records" cannot be/],
  [() => feedOf(c.object({ a: c.int().from(c.source.envelope('a')) })), /there is none/],
  [() => feed('a b'), /"name" must be/],
  [() => definePipeline({ feeds: [feed('a'), feed('a')] }), /two feeds are named "a"/],
  [
    () => definePipeline({ feeds: [feed('a')], subscriptions: { s: { feeds: [feed('b')] } } }),
    /not in the pipeline/,
  ],
  [
    () => definePipeline({ feeds: [feed('a')], subscriptions: { s: { packed: true } } }),
    /Did you mean "pack"/,
  ],
])('%s throws, saying what to change', (define, message) => {
  expect(define).toThrow(message);
});

test.each([
  ['orders/a b+c=é.json', 'orders'],
  ['orders/.hidden/../x\n.json', 'orders'],
  ['orders//x', 'orders'],
  ['orders-old/x', undefined],
  ['in/2024/x.gz', 'packed'],
  ['in/tmp/x.gz', undefined],
])('the key %j goes to %s', (key, name) => {
  const pipeline = definePipeline({ feeds: [feed('orders'), feed('packed', ['in/**/*.gz', '!in/tmp/**'])] });
  expect(feedForKey(pipeline, key)?.name).toBe(name);
});

test.each([
  [{ drop: '{"b":1.50,"a":2}', clean: [{ a: 2, b: 1.5 }] }, true],
  [{ drop: '{"a":2}', clean: [{ a: '2' }] }, false],
  [{ drop: '{"a":2,"b":null}', clean: [{ a: 2 }] }, false],
  [{ drop: '1\n{"a"', clean: [1], rejects: [{ line: 2, code: 'syntax' }] }, true],
  [{ drop: '1\n{"a"', clean: [1], rejects: [{ index: 0 }] }, false],
  [{ drop: '1\n{"a"', clean: [1] }, false],
])('the example %j holds: %s', (example, holds) => {
  expect(checkExamples(feedOf(c.json(), { examples: [example] }), () => Buffer.alloc(0))).toHaveLength(
    holds ? 0 : 1,
  );
});
