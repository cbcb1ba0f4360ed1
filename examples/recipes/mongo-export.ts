/**
 * The JSON came from MongoDB
 *
 * MongoDB's extended JSON, its shell notation and the C# driver's { _t, _v }. id and views are text, at is
 * a timestamp, tags a list of text.
 *
 * @group Dialects
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'mongo-export',
  dialects: ['mongo'],
  record: c.object({
    id: c.string().from('_id'),
    views: c.string(),
    at: c.timestamp(),
    tags: c.list(c.string()),
  }),
  examples: [
    {
      drop: `{"_id":{"$oid":"65a1f0c2e4b0a1b2c3d4e5f6"},"views":{"$numberLong":"9007199254740993"},"at":{"$date":{"$numberLong":"1700000000000"}},"tags":{"_t":"List","_v":["a"]}}
{"_id": ObjectId("65a1f0c2e4b0a1b2c3d4e5f7"), "views": NumberLong(100), "at": ISODate("2018-01-23T07:00:00Z"), "tags": []}
`,
      clean: [
        {
          id: '65a1f0c2e4b0a1b2c3d4e5f6',
          views: '9007199254740993',
          at: '2023-11-14T22:13:20.000Z',
          tags: ['a'],
        },
        { id: '65a1f0c2e4b0a1b2c3d4e5f7', views: '100', at: '2018-01-23T07:00:00.000Z', tags: [] },
      ],
    },
  ],
});
