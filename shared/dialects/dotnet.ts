import { rewriter, type Dialect } from './dialect.js';
import { dateIn, unary } from './values.js';

const METADATA = ['$id', '$type', '$values'];

/** .NET serializers: lists wrapped in `$values`, and `$type` names with namespace and assembly. */
export const dotnet: Dialect = {
  rewrite: rewriter((object) =>
    object.keys.every((key, i) => METADATA.includes(key) && object.keys.indexOf(key) === i)
      ? object.get('$values')
      : undefined,
  ),
  tagName: (tag) => tag.split(/[,`[]/, 1)[0]!.split(/[.+]/).at(-1)!,
  isMarkup: (key) => key === '$id' || key === '$type',
  calls: new Map([['Date', unary(dateIn)]]),
};
