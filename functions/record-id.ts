import type { Frame } from '../shared/reader/records/frame.js';
import type { Drop } from './drop.js';

/** The same in every pass over the drop. */
export function recordId(drop: Drop, { offset, inside }: Frame): string {
  return inside ? `${drop.id}-${offset}-${inside.join('-')}` : `${drop.id}-${offset}`;
}
