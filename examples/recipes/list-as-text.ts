/**
 * A list must become one text
 *
 * The consumer wants one comma-separated text, and the source sends a list of text, or one item.
 *
 * @group Functions of your own
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'list-as-text',
  record: c.object({
    colours: c.list(c.string()).map((colours) => colours.join(','), { schema: { type: 'string' } }),
  }),
  examples: [
    {
      drop: `{"colours":["red","teal"]}
{"colours":"red"}
`,
      clean: [{ colours: 'red,teal' }, { colours: 'red' }],
    },
  ],
});
