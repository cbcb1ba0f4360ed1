/**
 * Python printed a dict instead of writing JSON
 *
 * The text has True, None, single quotes, tuples and Decimal(…), perhaps inside a text value too. Read it
 * as it stands. Nothing is evaluated.
 *
 * @group Dialects
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'python-literals',
  dialects: ['python'],
  record: c.object({
    paid: c.boolean(),
    total: c.decimal(),
    note: c.string().optional(),
    size: c.list(c.int()),
  }),
  examples: [
    {
      drop: `{'paid': True, 'total': Decimal('9.50'), 'note': None, 'size': (40, 60)}`,
      clean: [{ paid: true, total: '9.50', note: null, size: [40, 60] }],
    },
  ],
});
