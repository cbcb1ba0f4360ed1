/**
 * Amounts carry a currency
 *
 * The symbol or the code may stand on either side. Brackets and a minus at the end mean a negative
 * amount. Another currency is an issue.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'currency',
  record: c.object({ total: c.decimal({ scale: 2, locale: 'en-US', currency: 'USD' }) }),
  examples: [
    {
      drop: `{"total":"$2,480.50"}
{"total":"($19.99)"}
{"total":"35 USD"}
{"total":"8.25-"}
{"total":"£12.00"}
`,
      clean: [{ total: '2480.50' }, { total: '-19.99' }, { total: '35.00' }, { total: '-8.25' }],
      rejects: [{ index: 4, path: 'total' }],
    },
  ],
});
