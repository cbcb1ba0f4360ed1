/**
 * The columns are named beside the rows
 *
 * A query result lists its columns once, as texts or as objects with a "name".
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'columns-beside-rows',
  records: 'rows',
  columns: c.source.envelope('columns'),
  record: c.object({ sku: c.string(), qty: c.int() }),
  examples: [
    {
      drop: `{"columns":[{"name":"qty","type":"int"},{"name":"sku","type":"text"}],"rows":[[12,"pen"],[3,"pad"]]}`,
      clean: [
        { sku: 'pen', qty: 12 },
        { sku: 'pad', qty: 3 },
      ],
    },
  ],
});
