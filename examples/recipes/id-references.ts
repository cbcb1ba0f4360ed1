/**
 * Objects are written once, then referred to by `$id`
 *
 * A .NET serializer wrote each object once, with "$id", and { "$ref" } after that; a list is { "$id",
 * "$values" }. The root is such a list. A cycle through fields that the feed does not declare is harmless.
 *
 * @group References and lookups
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'id-references',
  records: '$values',
  dialects: ['dotnet'],
  references: { key: '$ref', idKey: '$id' },
  record: c.object({ name: c.string(), maker: c.object({ name: c.string() }) }),
  examples: [
    {
      drop: `{"$id":"1","$values":[{"$id":"2","name":"pen","maker":{"$id":"3","name":"Acme"}},{"$id":"4","name":"ink","maker":{"$ref":"3"}}]}`,
      clean: [
        { name: 'pen', maker: { name: 'Acme' } },
        { name: 'ink', maker: { name: 'Acme' } },
      ],
    },
  ],
});
