/**
 * A function's result goes on into a converter
 *
 * Go writes a nullable number as { Int64, Valid }. The function picks the value, and c.int() then gives it
 * its type, its schema and its issues.
 *
 * @group Functions of your own
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'pipe',
  record: c.object({
    age: c.custom((raw) => (Object(raw).Valid ? Object(raw).Int64 : null)).pipe(c.int().optional()),
  }),
  examples: [
    {
      drop: `{"age":{"Int64":"41","Valid":true}}
{"age":{"Int64":0,"Valid":false}}
{"age":{"Int64":"old","Valid":true}}
`,
      clean: [{ age: 41 }, { age: null }],
      rejects: [{ index: 2, path: 'age' }],
    },
  ],
});
