/**
 * A shape holds itself, to any depth
 *
 * A rule is a test { field, value } or a group { operator, rules }, to any depth. Give each value as text.
 *
 * @group Several shapes
 */
import { c, defineFeed, type Converter } from 'oneshape';

type Rule = { field: string; value: string } | { operator: string; rules: Rule[] };

const rule: Converter<Rule> = c.byFields([
  c.object({ field: c.string(), value: c.string() }),
  c.object({ operator: c.string(), rules: c.list(c.lazy(() => rule)) }),
]);

export default defineFeed({
  name: 'recursive-rules',
  record: rule,
  examples: [
    {
      drop: `{"operator":"AND","rules":[{"field":"a","value":"x"},{"operator":"OR","rules":{"field":"b","value":12}}]}
{"operator":"AND","rules":[{"operator":"OR","rules":[{"field":"b"}]}]}
`,
      clean: [
        {
          operator: 'AND',
          rules: [
            { field: 'a', value: 'x' },
            { operator: 'OR', rules: [{ field: 'b', value: '12' }] },
          ],
        },
      ],
      rejects: [{ index: 1, path: 'rules[0].rules[0].value' }],
    },
  ],
});
