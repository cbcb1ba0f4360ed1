import { RawObject } from '../json/raw.js';
import { failed } from './fail.js';
import type { Node } from './node.js';
import type { Tracker } from './tracker.js';

/** Stands for a value that had an issue before it could be converted. A node that `catches` takes it. */
export const SPOILT = new RawObject(['\0spoilt'], [null]);

/** The parts of a node that gives `instead()` where a present value has an issue. */
export function catching(node: Node, instead: () => unknown): Partial<Node> {
  const caught = (tracker: Tracker): unknown => (tracker.coerced('caught'), instead());
  return {
    settle(written, tracker) {
      const raw = tracker.attempt(() => node.settle(written, tracker));
      return failed(raw) ? SPOILT : raw;
    },
    convert(raw, tracker) {
      if (raw === SPOILT) return caught(tracker);
      const value = tracker.attempt(() => node.convert(raw, tracker));
      return failed(value) ? caught(tracker) : value;
    },
    catches: () => true,
    leadingWith: undefined,
  };
}
