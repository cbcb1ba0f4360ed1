/**
 * A value is sometimes boxed in an object
 *
 * A scalar is sometimes boxed: text as { "value" }, a timestamp as { "dateTime" }.
 *
 * @group Keys and nesting
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'value-wrapper',
  record: c.object({
    host: c.string().from('host.value', 'host'),
    seen: c.timestamp().from('seen.dateTime', 'seen'),
  }),
  examples: [
    {
      drop: `{"host":{"value":"db-1"},"seen":{"dateTime":"2021-08-30T13:36:15.4862093-05:00"}}
{"host":"db-2","seen":"2021-08-30T00:00:00Z"}
`,
      clean: [
        { host: 'db-1', seen: '2021-08-30T18:36:15.4862093Z' },
        { host: 'db-2', seen: '2021-08-30T00:00:00.000Z' },
      ],
    },
  ],
});
