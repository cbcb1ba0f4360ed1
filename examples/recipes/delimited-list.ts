/**
 * A list comes as comma-separated text
 *
 * A list of ints arrives as an array or as comma-separated text. Absent means empty.
 *
 * @group Lists and maps
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'delimited-list',
  record: c.object({ ids: c.list(c.int(), { split: ',' }).default([]) }),
  examples: [
    {
      drop: `{"ids":"4, 8,15"}
{"ids":[16,"23"]}
{"ids":""}
{"ids":"4,x"}
`,
      clean: [{ ids: [4, 8, 15] }, { ids: [16, 23] }, { ids: [] }],
      rejects: [{ index: 3, path: 'ids[1]' }],
    },
  ],
});
