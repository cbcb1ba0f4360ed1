/**
 * Some keys must go, at any depth
 *
 * Pass a record of any shape through, but keep "@context" only at the top, and remove "$type" and
 * "__isset" everywhere.
 *
 * @group Shaping the output
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'drop-keys',
  record: c.json({ dropKeys: ['$type', '__isset'], dropNestedKeys: ['@context'] }),
  examples: [
    {
      drop: `{"@context":"c","$type":"T","office":{"@context":"c","__isset":{},"city":"Oslo"}}
`,
      clean: [{ '@context': 'c', office: { city: 'Oslo' } }],
    },
  ],
});
