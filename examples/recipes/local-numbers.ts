/**
 * Numbers have local separators
 *
 * Amounts are JSON numbers, or text written the German way. Give a decimal with two places, exactly; a
 * third place is an issue.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'local-numbers',
  record: c.object({ amount: c.decimal({ scale: 2, locale: 'de-DE' }) }),
  examples: [
    {
      drop: `{"amount":"1.234,5"}
{"amount":12345678901234567.89}
{"amount":"0,125"}
`,
      clean: [{ amount: '1234.50' }, { amount: '12345678901234567.89' }],
      rejects: [{ index: 2, path: 'amount' }],
    },
  ],
});
