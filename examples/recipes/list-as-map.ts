/**
 * The positions in a list matter
 *
 * The same mess, where the positions matter: give a map of text from position to item.
 *
 * @group Lists and maps
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'list-as-map',
  record: c.object({ seats: c.map(c.string(), { arrays: 'positions' }) }),
  examples: [
    {
      drop: `{"seats":["ann","bo"]}
{"seats":{"3":"cy"}}
`,
      clean: [{ seats: { '0': 'ann', '1': 'bo' } }, { seats: { '3': 'cy' } }],
    },
  ],
});
