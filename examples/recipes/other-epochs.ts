/**
 * Times are ticks, or counts of days
 *
 * at is in .NET's ticks, due is a serial number from Excel, and born counts days since 1970.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'other-epochs',
  record: c.object({
    at: c.timestamp({ epoch: 'ticks' }),
    due: c.date({ epoch: 'excel' }),
    born: c.date({ epoch: 'days' }),
  }),
  examples: [
    {
      drop: `{"at":638554320000000000,"due":45474,"born":365}
`,
      clean: [{ at: '2024-07-01T12:00:00.000Z', due: '2024-07-01', born: '1971-01-01' }],
    },
  ],
});
