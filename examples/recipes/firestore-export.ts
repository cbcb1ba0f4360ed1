/**
 * The JSON came from Firestore
 *
 * Firestore's REST API lists documents, puts their data under "fields", and wraps each value in its type.
 *
 * @group Dialects
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'firestore-export',
  records: 'documents',
  dialects: ['firestore'],
  record: c.object({
    qty: c.int().from('fields.qty'),
    tags: c.list(c.string()).from('fields.tags'),
    note: c.string().from('fields.note').optional(),
  }),
  examples: [
    {
      drop: `{"documents":[{"fields":{"qty":{"integerValue":"3"},"tags":{"arrayValue":{"values":[{"stringValue":"a"}]}},"note":{"nullValue":null}}}]}
`,
      clean: [{ qty: 3, tags: ['a'], note: null }],
    },
  ],
});
