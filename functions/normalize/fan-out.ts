import { messageOf } from '../../shared/errors.js';
import { SENDS_AT_ONCE } from '../aws/queue-sender.js';
import { codeOf } from '../aws/s3-replies.js';
import type { PartMessage } from '../pass.js';
import type { Progress } from '../state/progress.js';
import { Outbox } from './outbox.js';
import type { CleanRecord } from './part-converter.js';
import { subscribedTo } from './routing.js';
import type { Normalize } from './services.js';

/** Shared out among the subscriptions, so that one whose queue hangs holds only its own. The SDK has 50 sockets. */
const SENDS_IN_ALL = 48;
const FEWEST_SENDS = 4;

/** Gives each subscription its share of a part. One that fails is left behind, and the others go on. */
export class FanOut {
  /** How many of the records each subscription takes, whichever try sent them. */
  readonly deliveries = new Map<string, number>();
  /** Whether this try has added to the progress. */
  hasAdvanced = false;
  private readonly outboxes: Outbox[];
  private readonly failures = new Map<string, unknown>();

  constructor(
    normalize: Normalize,
    message: PartMessage,
    private readonly progress: Progress,
  ) {
    const subscribed = subscribedTo(normalize.pipeline, message.run);
    const share = Math.floor(SENDS_IN_ALL / subscribed.length);
    const sendsAtOnce = Math.min(SENDS_AT_ONCE, Math.max(share, FEWEST_SENDS));
    this.outboxes = subscribed.map(
      ([name, { pack }]) => new Outbox(normalize, message, { name, pack, sendsAtOnce }),
    );
    for (const [name] of subscribed) this.deliveries.set(name, 0);
  }

  async send(records: readonly CleanRecord[]): Promise<void> {
    await Promise.all(this.outboxes.map((outbox) => this.sendTo(outbox, records)));
  }

  /** The fault of the part, if any subscription lacks some of it. */
  fault(): Error | undefined {
    if (this.failures.size === 0) return undefined;
    const [cause] = this.failures.values();
    const names = [...this.failures.keys()].join(', ');
    const error = new Error(`The part was not sent to ${names}. ${messageOf(cause)}`);
    return Object.assign(error, { name: codeOf(cause) ?? error.name });
  }

  private async sendTo(outbox: Outbox, records: readonly CleanRecord[]): Promise<void> {
    const { name } = outbox;
    const taken = records.filter(({ takers }) => takers.includes(name));
    this.deliveries.set(name, this.deliveries.get(name)! + taken.length);
    const has = this.progress.get(name) ?? new Set();
    const lacked = taken.filter(({ at }) => !has.has(at));
    if (lacked.length === 0 || this.failures.has(name)) return;
    try {
      await outbox.send(lacked);
    } catch (error) {
      this.failures.set(name, error);
      return;
    }
    for (const { at } of lacked) has.add(at);
    this.progress.set(name, has);
    this.hasAdvanced = true;
  }
}
