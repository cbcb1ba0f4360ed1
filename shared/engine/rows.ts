import { failed } from '../core/fail.js';
import { settleCollection } from '../core/settle.js';
import { STOP, type Tracker } from '../core/tracker.js';
import { Blocked, PathTree, travel, type Route } from '../fields/path-tree.js';
import { wholeIssue, type IssueCode } from '../issue.js';
import { describe, RawObject, type Raw } from '../json/raw.js';
import { extendPath } from '../path.js';
import { columnNames } from '../reader/records/column-names.js';
import type { Frame, ReaderSettings } from '../reader/records/frame.js';
import { Unreadable } from '../reader/records/parse-frame.js';
import type { FrameSurroundings } from './surroundings.js';

type Names = readonly string[] | Unreadable;

/** Turns the rows of a feed with `columns` into objects. */
export class Rows {
  private readonly sources: { tree: PathTree; route: Route; starred: boolean }[] | undefined;
  private readonly path: string = '';
  /** Rows come in runs under one list of columns. */
  private latest: { list: Raw; names: Names } | undefined;

  constructor(
    columns: NonNullable<ReaderSettings['columns']>,
    private readonly around: FrameSurroundings,
  ) {
    if (columns === 'header') return;
    this.sources = columns.map(({ steps, starred = false }) => {
      const tree = new PathTree();
      return { tree, route: tree.add(steps), starred };
    });
    for (const step of columns[0]!.steps)
      this.path =
        step.kind === 'key' ? extendPath(this.path, step.key) : `${this.path}[${step.where}=${step.equals}]`;
  }

  objectOf(row: Raw, frame: Frame, tracker: Tracker): RawObject | Unreadable {
    if (!Array.isArray(row)) {
      // A lone value is not quoted, since nothing says whether it belongs to a redacted column.
      const found = row instanceof RawObject ? describe(row) : 'a lone value';
      const hint =
        typeof row === 'string' ? " If the rows are inside this text, end the feed's `records` in [*]." : '';
      return unreadable('type', `The feed has \`columns\`, so expected a row, found ${found}.${hint}`);
    }
    const names = this.sources ? this.namesInEnvelope(tracker) : namesInHeader(frame);
    if (names instanceof Unreadable) return names;
    if (row.length > names.length) {
      const message = `Expected a row of at most ${names.length} cells, one for each column, found ${row.length}.`;
      return unreadable('value', message);
    }
    return new RawObject(row.length < names.length ? names.slice(0, row.length) : names, row);
  }

  private namesInEnvelope(tracker: Tracker): Names {
    try {
      for (const { tree, route, starred } of this.sources!) {
        const { value } = this.around.envelope(starred);
        if (!(value instanceof RawObject)) continue;
        const found = travel(route, tree.index.match(value), tracker, () => false);
        if (found === undefined || found instanceof Blocked) continue;
        const list = failed(found) ? found : settleCollection(found, tracker);
        if (failed(list)) return new Unreadable(tracker.issues[0]!);
        if (list === undefined) continue;
        if (list !== this.latest?.list)
          this.latest = { list, names: columnNames(list) ?? this.lacking(describe(list)) };
        return this.latest.names;
      }
    } catch (error) {
      if (error === STOP) return new Unreadable(tracker.issues[0]!);
      throw error;
    }
    const { problem } = this.around.envelope();
    return problem
      ? unreadable('envelope', `The envelope cannot be read. ${problem}`)
      : this.lacking('nothing');
  }

  private lacking(found: string): Unreadable {
    return unreadable(
      'envelope',
      `Expected a list of texts, or of objects with a "name", at ${this.path} in the envelope, found ${found}. If the drop is right, correct the feed's \`columns\`.`,
    );
  }
}

function namesInHeader({ columns }: Frame): Names {
  if (!columns) return unreadable('envelope', 'Expected a header row before this row, found none.');
  return 'code' in columns
    ? unreadable('envelope', `The row's header cannot be read. ${columns.message}`)
    : columns;
}

function unreadable(code: IssueCode, message: string): Unreadable {
  return new Unreadable(wholeIssue(code, message));
}
