/**
 * Booleans come in other words
 *
 * The aliases add to the usual spellings, and letter case does not matter.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'boolean-words',
  record: c.object({ paid: c.boolean({ aliases: { oui: true, non: false } }) }),
  examples: [
    {
      drop: `{"paid":"Oui"}
{"paid":"non"}
{"paid":"t"}
{"paid":"bientôt"}
`,
      clean: [{ paid: true }, { paid: false }, { paid: true }],
      rejects: [{ index: 3, path: 'paid' }],
    },
  ],
});
