import { mergeTallies, type Tally } from '../../shared/engine/tally.js';
import type { Frame } from '../../shared/reader/records/frame.js';
import type { PartMessage, Pass } from '../pass.js';
import type { Attempt } from '../queue-handler.js';
import { recordId } from '../record-id.js';
import { toStoredReject, type StoredReject } from '../state/rejects.js';
import { LIMIT_ISSUES } from './limit-issues.js';
import { loadPart, type OpenPart } from './open-part.js';
import { Patience } from './patience.js';
import { rejectAll, startRouting, type Routed, type Routing } from './routing.js';
import { runWithin } from './run-within.js';
import { scoutPart, type Hazards } from './scout.js';
import type { Normalize } from './services.js';

/** Bounds what is held at once, since output can be far longer than input. Most parts are one batch. */
const BATCH_CHARACTERS = 8 * 1024 * 1024;
/** About what a reject takes beside its texts. */
const REJECT_CHARACTERS = 150;
/** A slice of records ends by itself this soon, so that only one slow record can make it overrun. */
const SLICE_MILLISECONDS = 500;

export interface CleanRecord {
  /** Its place in the part. */
  at: number;
  id: string;
  json: string;
  takers: readonly string[];
}

export interface Batch {
  clean: CleanRecord[];
  rejects: StoredReject[];
  characters: number;
}

/** Converts a part in batches. A record that hangs, or that kills a process, is rejected like any other. */
export class PartConverter {
  /** The place of the next record. */
  private at = 0;
  private readonly routings: Routing[] = [];

  private constructor(
    private readonly normalize: Normalize,
    private readonly pass: Pass,
    readonly part: OpenPart,
    private readonly hazards: Hazards,
    private readonly patience: Patience,
  ) {}

  static async open(normalize: Normalize, message: PartMessage, attempt: Attempt): Promise<PartConverter> {
    const part = await loadPart(normalize, message);
    const patience = new Patience(attempt.milliseconds);
    const hazards: Hazards = attempt.sandbox
      ? await scoutPart(normalize, message, part.frames.length, { bundleUrl: attempt.sandbox, patience })
      : { killers: new Map() };
    for (const [at, cause] of hazards.killers)
      normalize.telemetry.recordStopped(part.frames[at]!.index, cause);
    return new PartConverter(normalize, message.run, part, hazards, patience);
  }

  async *batches(): AsyncGenerator<Batch> {
    const { frames } = this.part;
    let batch: Batch = { clean: [], rejects: [], characters: 0 };
    let routing: Routing | undefined;
    while (this.at < frames.length) {
      const outOfTime = { from: this.at, issue: LIMIT_ISSUES.outOfTime };
      const rest = this.patience.left > 0 ? this.hazards.rest : outOfTime;
      if (rest && this.at >= rest.from) {
        this.fill(batch, rejectAll(this.pass, rest.issue), frames.length, Infinity);
      } else {
        if (!routing) this.routings.push((routing = await startRouting(this.normalize, this.pass)));
        // A conversion that was broken off may be in any state.
        if (!this.convertSlice(batch, routing, rest?.from ?? frames.length)) routing = undefined;
      }
      if (batch.characters < BATCH_CHARACTERS && this.at < frames.length) continue;
      yield batch;
      batch = { clean: [], rejects: [], characters: 0 };
    }
  }

  tally(): Tally {
    return mergeTallies(this.routings.map((routing) => routing.tally()));
  }

  /** False if a record had to be stopped. */
  private convertSlice(batch: Batch, routing: Routing, end: number): boolean {
    const { patience } = this;
    const slice = Math.min(SLICE_MILLISECONDS, patience.forRecord / 10);
    const started = Date.now();
    const hasEnded = runWithin(slice + patience.forRecord, () =>
      this.fill(batch, routing, end, started + slice),
    );
    const spent = Date.now() - started;
    patience.left -= spent;
    if (hasEnded) {
      patience.sawSlowRecord(spent - slice);
      return true;
    }
    patience.sawHang();
    const frame = this.part.frames[this.at];
    if (!frame || this.part.isLeftOut[this.at]) return false;
    // The stop may have come just as the record was done.
    if (batch.clean.at(-1)?.at === this.at) batch.clean.pop();
    if (batch.rejects.at(-1)?.index === frame.index) batch.rejects.pop();
    this.normalize.telemetry.recordStopped(frame.index, 'time');
    this.add(batch, frame, routing.abandon(frame, LIMIT_ISSUES.time));
    this.at++;
    return false;
  }

  private fill(batch: Batch, routing: Routing, end: number, until: number): void {
    const { frames, isLeftOut } = this.part;
    do {
      const frame = frames[this.at]!;
      if (!isLeftOut[this.at]) {
        const killed = this.hazards.killers.get(this.at);
        const routed = (killed ? rejectAll(this.pass, LIMIT_ISSUES[killed]) : routing).route(frame);
        if (routed) this.add(batch, frame, routed);
      }
    } while (++this.at < end && batch.characters < BATCH_CHARACTERS && Date.now() < until);
  }

  private add(batch: Batch, frame: Frame, routed: Routed): void {
    const { drop } = this.pass;
    const id = recordId(drop, frame);
    if ('json' in routed) {
      batch.clean.push({ at: this.at, id, json: routed.json, takers: routed.takers });
      batch.characters += routed.json.length;
      return;
    }
    const { source, raw, issues } = routed.reject;
    batch.rejects.push(toStoredReject(drop, id, routed.reject));
    batch.characters += REJECT_CHARACTERS + source.length + raw.length;
    for (const { path, message } of issues) batch.characters += path.length + message.length;
  }
}
