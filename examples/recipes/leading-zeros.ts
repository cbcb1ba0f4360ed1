/**
 * A number has leading zeros
 *
 * A code was written with no quotes. Read it as text, zeros and all.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'leading-zeros',
  tolerate: ['leading-zeros'],
  record: c.object({ zip: c.string() }),
  examples: [
    {
      drop: '[{"zip":90210},{"zip":02134}]',
      clean: [{ zip: '90210' }, { zip: '02134' }],
    },
  ],
});
