/**
 * A type field says which fields there are
 *
 * Each sensor's "type" says which fields it has: thermometer has a number celsius, gate an int
 * openPercent. An unknown type is an issue that lists the known ones.
 *
 * @group Several shapes
 */
import { c, defineFeed } from 'oneshape';

const sensor = c.tagged('type', {
  thermometer: c.object({ celsius: c.number() }),
  gate: c.object({ openPercent: c.int() }),
});

export default defineFeed({
  name: 'tagged-union',
  record: c.object({ sensors: c.list(sensor) }),
  examples: [
    {
      drop: `{"sensors":[{"Type":"thermometer","Celsius":"18.5"},{"OpenPercent":0,"Type":"gate"}]}
{"sensors":[{"type":"radar"}]}
`,
      clean: [
        {
          sensors: [
            { type: 'thermometer', celsius: 18.5 },
            { type: 'gate', openPercent: 0 },
          ],
        },
      ],
      rejects: [{ index: 1, path: 'sensors[0].type' }],
    },
  ],
});
