/**
 * Lists hold nulls
 *
 * Lists hold null where an item was removed, at any depth of a tree. Leave those out. children defaults to
 * empty.
 *
 * @group Missing and null values
 */
import { c, defineFeed, type Converter } from 'oneshape';

interface Tree {
  id: number;
  children: Tree[];
}

const child = c
  .lazy(() => tree)
  .optional()
  .omitIf(null);
const tree: Converter<Tree> = c.object({ id: c.int(), children: c.list(child).default([]) });

export default defineFeed({
  name: 'drop-null-items',
  record: tree,
  examples: [
    {
      drop: `{"id":1,"children":[null,{"id":2,"children":[{"id":3},null]}]}
`,
      clean: [{ id: 1, children: [{ id: 2, children: [{ id: 3, children: [] }] }] }],
    },
  ],
});
