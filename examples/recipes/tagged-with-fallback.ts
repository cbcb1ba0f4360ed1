/**
 * One type is special, and the rest are alike
 *
 * The type "sum" keeps a list of rules under config.rule. Every other type has one rule, as text, and
 * keeps its own tag.
 *
 * @group Several shapes
 */
import { c, defineFeed } from 'oneshape';

const rule = c.object({ op: c.string(), value: c.number() });

export default defineFeed({
  name: 'tagged-with-fallback',
  record: c.tagged(
    'type',
    { sum: c.object({ rules: c.list(rule).from('config.rule') }) },
    { fallback: c.object({ rule: c.string() }) },
  ),
  examples: [
    {
      drop: `{"type":"sum","config":{"rule":[{"op":"eq","value":2}]}}
{"type":"counter","rule":"eq"}
`,
      clean: [
        { type: 'sum', rules: [{ op: 'eq', value: 2 }] },
        { type: 'counter', rule: 'eq' },
      ],
    },
  ],
});
