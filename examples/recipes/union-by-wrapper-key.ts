/**
 * A wrapper's only key is the case
 *
 * The case is the only key of a wrapper object: circle has a number r, square a number side.
 *
 * @group Several shapes
 */
import { c, defineFeed } from 'oneshape';

const shape = c.tagged(
  'kind',
  { circle: c.object({ r: c.number() }), square: c.object({ side: c.number() }) },
  { by: 'wrapper' },
);

export default defineFeed({
  name: 'union-by-wrapper-key',
  record: c.object({ shape }),
  examples: [
    {
      drop: `{"shape":{"circle":{"r":2}}}
{"shape":{"square":{"side":"3"}}}
{"shape":{"circle":{"r":1},"square":{"side":1}}}
`,
      clean: [{ shape: { kind: 'circle', r: 2 } }, { shape: { kind: 'square', side: 3 } }],
      rejects: [{ index: 2, path: 'shape' }],
    },
  ],
});
