/**
 * Values must be found by a label inside them
 *
 * Attributes sit under keys that differ by tenant. Find them by their "slug" and take their "value": an
 * int id, and optional text staff_number.
 *
 * @group Keys and nesting
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'labelled-attributes',
  record: c.object({
    id: c.int().from('attributes[slug=id].value'),
    staffNumber: c.string().from('attributes[slug=staff_number].value').optional(),
  }),
  examples: [
    {
      drop: `{"attributes":{"id":{"slug":"id","value":85},"dynamic_26":{"slug":"staff_number","value":"031"},"mail":{"slug":"email","value":"x"}}}
`,
      clean: [{ id: 85, staffNumber: '031' }],
    },
  ],
});
