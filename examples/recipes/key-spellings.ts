/**
 * Keys come in several letter cases
 *
 * Sources disagree on snake_case, PascalCase and kebab-case, and send a whole number as "20.00".
 *
 * @group Keys and nesting
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'key-spellings',
  record: c.object({ fullName: c.string(), totalPrice: c.int() }),
  examples: [
    {
      drop: `{"full_name":"A B","total_price":"20.00"}
{"FullName":"C D","total-price":5}
{"full_name":"E","FULLNAME":"F","totalPrice":1}
`,
      clean: [
        { fullName: 'A B', totalPrice: 20 },
        { fullName: 'C D', totalPrice: 5 },
      ],
      rejects: [{ index: 2, path: 'fullName' }],
    },
  ],
});
