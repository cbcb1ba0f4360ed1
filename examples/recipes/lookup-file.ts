/**
 * An id refers to a row of another file
 *
 * unitSetId refers to a row of another file. Put that row, normalized too, in its place. An unknown id is
 * an issue.
 *
 * @group References and lookups
 */
import { c, defineFeed } from 'oneshape';

const unitSet = c.object({ id: c.int(), units: c.list(c.object({ unit: c.string(), scale: c.number() })) });

export default defineFeed({
  name: 'lookup-file',
  record: c.object({
    name: c.string(),
    unitSet: c.lookup('unit-sets.json', unitSet, { key: 'id' }).from('unitSetId'),
  }),
  examples: [
    {
      drop: `{"name":"flour","unitSetId":1}
{"name":"rope","unitSetId":"2"}
{"name":"time","unitSetId":9}
`,
      clean: [
        {
          name: 'flour',
          unitSet: {
            id: 1,
            units: [
              { unit: 'g', scale: 1 },
              { unit: 'kg', scale: 1000 },
            ],
          },
        },
        { name: 'rope', unitSet: { id: 2, units: [{ unit: 'm', scale: 1 }] } },
      ],
      rejects: [{ index: 2, path: 'unitSet' }],
    },
  ],
});
