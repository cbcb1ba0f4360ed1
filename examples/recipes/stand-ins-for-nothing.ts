/**
 * Odd values stand for nothing
 *
 * false stands for no timestamp, "0000-00-00" for no date, "N/A" for no number and [] for no object. All
 * four are optional.
 *
 * @group Missing and null values
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'stand-ins-for-nothing',
  record: c.object({
    edited: c.timestamp().nulls(false).optional(),
    died: c.date().nulls('0000-00-00').optional(),
    score: c.number().nulls('N/A').optional(),
    site: c.object({ city: c.string() }).optional(),
  }),
  examples: [
    {
      drop: `{"edited":false,"died":"0000-00-00","score":"N/A","site":[]}
{"edited":1700000000,"died":"1923-02-10","score":"7.5","site":{"city":"Oslo"}}
`,
      clean: [
        { edited: null, died: null, score: null, site: null },
        { edited: '2023-11-14T22:13:20.000Z', died: '1923-02-10', score: 7.5, site: { city: 'Oslo' } },
      ],
    },
  ],
});
