/**
 * A value is formatted by the fields beside it
 *
 * Format "cost" as money, by the locale and currency beside it, which are not passed on.
 *
 * @group Functions of your own
 */
import { c, defineFeed } from 'oneshape';

const money = c.decimal().map(
  (cost, { parent }) => {
    const { locale, currency } = parent ?? {};
    if (typeof locale !== 'string' || typeof currency !== 'string')
      throw new Error('Expected a locale and a currency beside the cost.');
    return new Intl.NumberFormat(locale, { style: 'currency', currency }).format(cost as `${number}`);
  },
  { schema: { type: 'string' } },
);

export default defineFeed({
  name: 'format-by-sibling',
  record: c.object({ cost: money }),
  examples: [
    {
      drop: `{"cost":5000,"locale":"en-GB","currency":"GBP"}
{"locale":"en-US","currency":"USD","cost":"80.5"}
{"cost":1,"locale":"en-US","currency":"dollars"}
`,
      clean: [{ cost: '£5,000.00' }, { cost: '$80.50' }],
      rejects: [{ index: 2, path: 'cost' }],
    },
  ],
});
