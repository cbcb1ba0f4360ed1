import { QueueSender } from '../aws/queue-sender.js';
import { withTasks } from '../concurrency.js';
import { groupOf, type PartMessage } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';
import { EventWriter } from './events.js';
import type { CleanRecord } from './part-converter.js';
import { feedOf } from './routing.js';
import type { Normalize } from './services.js';

/** SQS bills a request for each 64 KiB of it. */
const BILLING_UNIT_BYTES = 64 * 1024;
const BRACKETS = '[]'.length;

interface OutboxOptions {
  name: string;
  pack: boolean;
  sendsAtOnce: number;
}

/** Turns one subscription's share of a part into messages, and sends them. */
export class Outbox {
  readonly name: string;
  private readonly events: EventWriter;

  constructor(
    private readonly normalize: Normalize,
    private readonly message: PartMessage,
    private readonly options: OutboxOptions,
  ) {
    this.name = options.name;
    this.events = new EventWriter(message.run, feedOf(normalize.pipeline, message.run)!.type);
  }

  async send(records: readonly CleanRecord[]): Promise<void> {
    const { queues, sqs } = this.normalize;
    const { pack, sendsAtOnce } = this.options;
    const { queueUrl, maxMessageBytes } = await queues.find(this.name);
    const room = maxMessageBytes - (pack ? BRACKETS : 0);

    await withTasks(sendsAtOnce, async (start) => {
      const sender = new QueueSender(sqs, { queueUrl, group: groupOf(this.message) }, start);
      const next = pack ? new Packer(sender, Math.min(BILLING_UNIT_BYTES, maxMessageBytes)) : sender;
      for (const { id, json } of records) {
        const whole = this.events.withData(id, json);
        // A character takes three bytes at most.
        const fits = 3 * whole.length <= room || Buffer.byteLength(whole) <= room;
        await next.send(fits ? whole : await this.storeApart(id, json));
      }
      await next.flush();
    });
  }

  /**
   * Each subscription has a folder of its own, since its consumer may read nothing else. A resend has an
   * object of its own, since a waiting message may still name the earlier one.
   */
  private async storeApart(id: string, json: string): Promise<string> {
    const { state } = this.normalize;
    const { resend } = this.message.run;
    const key = `${STATE_FOLDERS.records}${this.name}/${id}${resend ? `-resend-${resend.number}` : ''}.json`;
    await state.write(key, json, 'application/json');
    return this.events.withDataref(id, state.uriOf(key));
  }
}

/** Joins events into arrays of up to `limit` bytes. */
class Packer {
  private events: string[] = [];
  /** Each event counts with the comma or bracket before it. */
  private bytes = 0;

  constructor(
    private readonly sender: QueueSender,
    private readonly limit: number,
  ) {}

  async send(event: string): Promise<void> {
    const bytes = Buffer.byteLength(event) + 1;
    if (this.bytes + bytes + ']'.length > this.limit) await this.sendPack();
    this.events.push(event);
    this.bytes += bytes;
  }

  async flush(): Promise<void> {
    await this.sendPack();
    await this.sender.flush();
  }

  private async sendPack(): Promise<void> {
    if (this.events.length === 0) return;
    const body = `[${this.events.join(',')}]`;
    this.events = [];
    this.bytes = 0;
    await this.sender.send(body);
  }
}
