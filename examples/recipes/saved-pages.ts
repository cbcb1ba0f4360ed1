/**
 * The file is an array of pages
 *
 * A script saved each reply of an API. The path enters each page, and the page is the envelope.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'saved-pages',
  records: 'data',
  record: c.object({ id: c.int(), page: c.int().from(c.source.envelope('page')) }),
  examples: [
    {
      drop: `[{"page":1,"data":[{"id":7},{"id":8}]},{"page":2,"data":[{"id":9}]}]`,
      clean: [
        { id: 7, page: 1 },
        { id: 8, page: 1 },
        { id: 9, page: 2 },
      ],
    },
  ],
});
