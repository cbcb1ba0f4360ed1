/**
 * Text is URL-encoded, or needs replacements
 *
 * Replace "_" with a space in label, and URL-decode link. A broken escape is an issue.
 *
 * @group Text
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'clean-up-text',
  record: c.object({ label: c.string({ replace: { _: ' ' } }), link: c.string({ urlDecode: true }) }),
  examples: [
    {
      drop: `{"label":"very_big_box","link":"a%2Fb%20c"}
{"label":"x","link":"100%"}
`,
      clean: [{ label: 'very big box', link: 'a/b c' }],
      rejects: [{ index: 1, path: 'link' }],
    },
  ],
});
