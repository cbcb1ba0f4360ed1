/**
 * The records are rows under a header
 *
 * The first row names the cells, as in a spreadsheet. A short row lacks its last cells.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'header-row',
  records: 'values',
  columns: 'header',
  record: c.object({ sku: c.string(), qty: c.int().optional() }),
  examples: [
    {
      drop: `{"values":[["SKU","Qty"],["pen","12"],["ink"],["pad","3","blue"]]}`,
      clean: [
        { sku: 'pen', qty: 12 },
        { sku: 'ink', qty: null },
      ],
      rejects: [{ index: 2, code: 'value' }],
    },
  ],
});
