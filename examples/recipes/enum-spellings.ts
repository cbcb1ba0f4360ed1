/**
 * An enum comes in any case, or by number
 *
 * An enum (standard, 1day) arrives in any case, or by its position, 0 or 1.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'enum-spellings',
  record: c.object({ speed: c.enum(['standard', '1day'], { aliases: { 0: 'standard', 1: '1day' } }) }),
  examples: [
    {
      drop: `{"speed":"1Day"}
{"speed":0}
{"speed":"1"}
{"speed":"warp"}
`,
      clean: [{ speed: '1day' }, { speed: 'standard' }, { speed: '1day' }],
      rejects: [{ index: 3, path: 'speed' }],
    },
  ],
});
