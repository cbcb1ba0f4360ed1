/**
 * Infinity stands for no reading
 *
 * JSON cannot carry Infinity, so it is an issue until the feed says that it means nothing.
 *
 * @group Missing and null values
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'infinity',
  record: c.object({ ratio: c.number().nulls(Infinity, -Infinity).optional() }),
  examples: [
    {
      drop: `{"ratio":1.5}
{"ratio":Infinity}
{"ratio":-Infinity}
`,
      clean: [{ ratio: 1.5 }, { ratio: null }, { ratio: null }],
    },
  ],
});
