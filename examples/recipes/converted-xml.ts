/**
 * The JSON was converted from XML
 *
 * Some records were converted from XML: a value sits under #text beside attributes, which start with @ or
 * #. xsi:nil, or attributes alone, means null; a child element is not a value. fee and ref are optional.
 *
 * @group Dialects
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'converted-xml',
  dialects: ['xml'],
  record: c.object({ demo: c.boolean(), fee: c.number().optional(), ref: c.string().optional() }),
  examples: [
    {
      drop: `{"demo":true,"fee":2.5,"ref":"r1"}
{"@xmlns":"urn:a","demo":{"@xmlns":"urn:b","#text":"false"},"fee":{"@xsi:nil":"true"},"ref":{"#xmlns":"urn:b"}}
`,
      clean: [
        { demo: true, fee: 2.5, ref: 'r1' },
        { demo: false, fee: null, ref: null },
      ],
    },
  ],
});
