/**
 * Empty text stands for null
 *
 * The source writes "" for null, whatever the type. All four fields are optional: an int, text, a list of
 * text, any JSON.
 *
 * @group Missing and null values
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'empty-text-as-null',
  nulls: [''],
  record: c.object({
    count: c.int().optional(),
    label: c.string().optional(),
    sizes: c.list(c.string()).optional(),
    extra: c.json().optional(),
  }),
  examples: [
    {
      drop: `{"count":3,"label":"box","sizes":["s","m"],"extra":{"a":1}}
{"count":"","label":"","sizes":"","extra":""}
`,
      clean: [
        { count: 3, label: 'box', sizes: ['s', 'm'], extra: { a: 1 } },
        { count: null, label: null, sizes: null, extra: null },
      ],
    },
  ],
});
