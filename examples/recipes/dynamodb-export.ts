/**
 * The JSON came from DynamoDB
 *
 * DynamoDB's export to S3 wraps each record in "Item" and each value in its type. total is a decimal with
 * two places; note is optional.
 *
 * @group Dialects
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'dynamodb-export',
  records: 'Item',
  dialects: ['dynamodb'],
  record: c.object({
    pk: c.string(),
    total: c.decimal({ scale: 2 }),
    note: c.string().optional(),
    tags: c.list(c.string()),
    ship: c.object({ fast: c.boolean() }),
  }),
  examples: [
    {
      drop: `{"Item":{"pk":{"S":"o1"},"total":{"N":"19.9"},"note":{"NULL":true},"tags":{"SS":["a","b"]},"ship":{"M":{"fast":{"BOOL":true}}}}}
`,
      clean: [{ pk: 'o1', total: '19.90', note: null, tags: ['a', 'b'], ship: { fast: true } }],
    },
  ],
});
