/**
 * An item comes with or without its wrapper
 *
 * Under "parts", an item is either { headers, data } or just what data would hold. headers is a map of
 * text, empty by default. Prices have two implied decimal places.
 *
 * @group Objects and ids
 */
import { c, defineFeed } from 'oneshape';

const data = c.object({ code: c.string(), price: c.decimal({ scale: 2, implied: true }) });

export default defineFeed({
  name: 'wrapped-or-bare',
  records: 'parts',
  record: c.object({ headers: c.map(c.string()).default({}), data: data.from('data', c.source.self) }),
  examples: [
    {
      drop: `{"parts":[{"headers":{"agent":"0049"},"data":{"code":"A1","price":"00900"}},{"code":"B2","price":"05050"}]}`,
      clean: [
        { headers: { agent: '0049' }, data: { code: 'A1', price: '9.00' } },
        { headers: {}, data: { code: 'B2', price: '50.50' } },
      ],
    },
  ],
});
