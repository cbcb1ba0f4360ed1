/**
 * Text must be safe in HTML
 *
 * Escape HTML (&amp; &lt; &gt; &quot; &#39;) in every text of the feed, except "body".
 *
 * @group Text
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'escape-html',
  text: { escapeHtml: true },
  record: c.object({ title: c.string(), tags: c.list(c.string()), body: c.string({ escapeHtml: false }) }),
  examples: [
    {
      drop: `{"title":"<b>A & B</b>","tags":["<i>"],"body":"<p>ok</p>"}
`,
      clean: [{ title: '&lt;b&gt;A &amp; B&lt;/b&gt;', tags: ['&lt;i&gt;'], body: '<p>ok</p>' }],
    },
  ],
});
