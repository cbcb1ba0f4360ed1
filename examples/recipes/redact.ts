/**
 * Some values must not be passed on
 *
 * Replace each attachment's content with "...", and do not pass "password" on.
 *
 * @group Text
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'redact',
  record: c.object({
    user: c.string(),
    attachments: c.list(c.object({ kind: c.int(), content: c.redacted() })),
  }),
  examples: [
    {
      drop: `{"user":"u1","password":"p","attachments":[{"kind":1,"content":"QUJDRA=="}]}
`,
      clean: [{ user: 'u1', attachments: [{ kind: 1, content: '...' }] }],
    },
  ],
});
