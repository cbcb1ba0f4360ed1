/**
 * A field is an id, or the whole object
 *
 * "owner" is an id, a whole object, or absent. Give both the id and the object from that one field, and
 * say whether the object came whole. name is optional.
 *
 * @group Objects and ids
 */
import { c, defineFeed } from 'oneshape';

const owner = c.object(
  { id: c.string(), name: c.string().optional(), expanded: c.boolean().from(c.source.expanded) },
  { shorthand: 'id' },
);

export default defineFeed({
  name: 'id-or-object',
  record: c.object({
    ownerId: c.string().from('owner.id', 'owner').nulls('', []).optional(),
    owner: owner.optional(),
  }),
  examples: [
    {
      drop: `{"owner":"u1"}
{"owner":{"id":"u2","name":"Ops"}}
{}
`,
      clean: [
        { ownerId: 'u1', owner: { id: 'u1', name: null, expanded: false } },
        { ownerId: 'u2', owner: { id: 'u2', name: 'Ops', expanded: true } },
        { ownerId: null, owner: null },
      ],
    },
  ],
});
