/**
 * Only the fields present tell the case
 *
 * Nothing names the case, so the fields present must: minReviewers (int) means review, squash (boolean)
 * means merge, and otherwise branch alone means scope. Add the tag. A record with a case's field and a bad
 * value is an issue, not the next case.
 *
 * @group Several shapes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'union-by-shape',
  record: c.tagged(
    'kind',
    {
      review: c.object({ branch: c.string(), minReviewers: c.int() }),
      merge: c.object({ branch: c.string(), squash: c.boolean() }),
      scope: c.object({ branch: c.string() }),
    },
    { by: 'fields' },
  ),
  examples: [
    {
      drop: `{"branch":"main","minReviewers":"2"}
{"branch":"main","squash":true}
{"branch":"dev"}
{"branch":"dev","minReviewers":"many"}
`,
      clean: [
        { kind: 'review', branch: 'main', minReviewers: 2 },
        { kind: 'merge', branch: 'main', squash: true },
        { kind: 'scope', branch: 'dev' },
      ],
      rejects: [{ index: 3, path: 'minReviewers' }],
    },
  ],
});
