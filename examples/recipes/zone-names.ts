/**
 * Zones are abbreviations
 *
 * An abbreviation can mean several zones, so the feed says what its own mean. Any other is an issue.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'zone-names',
  record: c.object({ at: c.timestamp({ zoneNames: { CET: '+01:00', CEST: '+02:00' } }) }),
  examples: [
    {
      drop: `{"at":"2024-07-01 14:00:00 CEST"}
{"at":"Mon Jan 01 13:00:00 CET 2024"}
{"at":"2024-07-01 17:30:00 IST"}
`,
      clean: [{ at: '2024-07-01T12:00:00.000Z' }, { at: '2024-01-01T12:00:00.000Z' }],
      rejects: [{ index: 2, path: 'at', code: 'ambiguous' }],
    },
  ],
});
