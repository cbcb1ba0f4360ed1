/**
 * A record must say where it came from
 *
 * Later checks need to point back into the file: give each record the line and column where it starts.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'source-position',
  records: 'steps',
  record: c.object({
    run: c.string(),
    line: c.int().from(c.source.line),
    column: c.int().from(c.source.column),
  }),
  examples: [
    {
      drop: `{"steps": [
  {"run": "build"},

  {"run": "test"}, {"run": "ship"}
]}`,
      clean: [
        { run: 'build', line: 2, column: 3 },
        { run: 'test', line: 4, column: 3 },
        { run: 'ship', line: 4, column: 20 },
      ],
    },
  ],
});
