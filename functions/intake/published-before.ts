import { comparePositions, positionOf, type Frame } from '../../shared/reader/records/frame.js';
import type { Bucket } from '../aws/bucket.js';
import { mapAhead } from '../concurrency.js';
import { readMarker } from '../state/markers.js';
import { addFingerprints, fingerprintOf, type Span } from '../state/published.js';
import type { DropReceipt } from '../state/receipts.js';

/**
 * Tells a replay which of today's records were published before. It walks the earlier pass's markers
 * in step with the drop, so its memory does not grow with either.
 */
export class PublishedBefore {
  private readonly spans: AsyncGenerator<Span, undefined>;
  /** The first that does not end before the latest frame. It starts as one that ends before any. */
  private span: Span | undefined = [-1, -1];
  private expectedFingerprint = 0;
  private readonly found = { count: 0, fingerprint: 0 };

  constructor(
    state: Bucket,
    private readonly receipt: DropReceipt,
  ) {
    this.spans = this.readSpans(state);
  }

  /** Must be given every frame of the drop, in order. */
  async flag(frames: readonly Frame[]): Promise<boolean[]> {
    const flags: boolean[] = [];
    for (const frame of frames) {
      const position = positionOf(frame);
      while (this.span && comparePositions(this.span[1], position) < 0)
        this.span = (await this.spans.next()).value;
      const isPublished = this.span !== undefined && comparePositions(this.span[0], position) <= 0;
      if (isPublished) {
        this.found.count++;
        this.found.fingerprint = addFingerprints(this.found.fingerprint, fingerprintOf(frame));
      }
      flags.push(isPublished);
    }
    return flags;
  }

  /** After the last frame: whether those flagged are exactly the records that were published. */
  async isSameCut(): Promise<boolean> {
    while (this.span) this.span = (await this.spans.next()).value;
    return this.found.count === this.receipt.clean && this.found.fingerprint === this.expectedFingerprint;
  }

  async close(): Promise<void> {
    await this.spans.return(undefined);
  }

  private async *readSpans(state: Bucket): AsyncGenerator<Span, undefined> {
    const { drop, run: pass } = this.receipt;
    const parts = Array.from({ length: pass.partCount }, (_, part) => part);
    for await (const marker of mapAhead(parts, (part) => readMarker(state, { drop, id: pass.id }, part))) {
      // Without a marker its records go unflagged, and the count gives that away.
      if (!marker) continue;
      this.expectedFingerprint = addFingerprints(this.expectedFingerprint, marker.published.fingerprint);
      yield* marker.published.spans;
    }
  }
}
