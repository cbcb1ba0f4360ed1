/**
 * An item is its name, or a whole object
 *
 * In a map of lists, an item is either its name alone or a full object. retries defaults to 0, and note is
 * optional.
 *
 * @group Objects and ids
 */
import { c, defineFeed } from 'oneshape';

const job = c.object(
  { name: c.string(), note: c.string().optional(), retries: c.int().default(0) },
  { shorthand: 'name' },
);

export default defineFeed({
  name: 'text-or-object',
  record: c.object({ jobs: c.map(c.list(job)) }),
  examples: [
    {
      drop: `{"jobs":{"nightly":["backup",{"name":"report","note":"slow","retries":3}]}}
`,
      clean: [
        {
          jobs: {
            nightly: [
              { name: 'backup', note: null, retries: 0 },
              { name: 'report', note: 'slow', retries: 3 },
            ],
          },
        },
      ],
    },
  ],
});
