/**
 * One field names another's type
 *
 * "type" says what "value" is: int16, float, boolean, text, or a list of ints.
 *
 * @group Several shapes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'typed-by-sibling',
  record: c.tagged('type', {
    int16: c.object({ value: c.int({ min: -32768, max: 32767 }) }),
    float: c.object({ value: c.number() }),
    boolean: c.object({ value: c.boolean() }),
    text: c.object({ value: c.string() }),
    list: c.object({ value: c.list(c.int()) }),
  }),
  examples: [
    {
      drop: `{"type":"int16","value":"110"}
{"value":"0.5","type":"float"}
{"type":"boolean","value":1}
{"type":"text","value":12}
{"type":"list","value":3}
{"type":"int16","value":40000}
`,
      clean: [
        { type: 'int16', value: 110 },
        { type: 'float', value: 0.5 },
        { type: 'boolean', value: true },
        { type: 'text', value: '12' },
        { type: 'list', value: [3] },
      ],
      rejects: [{ index: 5, path: 'value' }],
    },
  ],
});
