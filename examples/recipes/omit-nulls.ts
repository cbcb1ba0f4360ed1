/**
 * Null keys must be left out
 *
 * The consumer wants no key at all where a value is null, at any depth. Both ints and the nested object
 * are optional.
 *
 * @group Shaping the output
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'omit-nulls',
  omitNulls: true,
  record: c.object({
    carrier: c.int().optional(),
    pager: c.int().optional(),
    backup: c.object({ carrier: c.int().optional(), pager: c.int().optional() }).optional(),
  }),
  examples: [
    {
      drop: `{"carrier":5,"pager":null,"backup":{"carrier":""}}
{}
`,
      clean: [{ carrier: 5, backup: {} }, {}],
    },
  ],
});
