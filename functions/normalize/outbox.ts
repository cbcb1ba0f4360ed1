import type { Subscription } from '../../shared/feed/pipeline.js';
import type { Bucket } from '../aws/bucket.js';
import type { QueueSender } from '../aws/queue-sender.js';
import { STATE_FOLDERS } from '../settings.js';
import type { EventWriter } from './events.js';

/** SQS bills a request for each 64 KiB of it. */
const BILLING_UNIT_BYTES = 64 * 1024;
const BRACKETS = '[]'.length;

interface OutboxOptions {
  name: string;
  subscription: Subscription;
  maxMessageBytes: number;
  sender: QueueSender;
  events: EventWriter;
  state: Bucket;
}

/** Turns one subscription's share of a part into messages. */
export class Outbox {
  delivered = 0;
  readonly name: string;
  readonly where: Subscription['where'];
  private pack: string[] = [];
  /** Each event counts with the comma or bracket before it. */
  private packBytes = 0;

  constructor(private readonly options: OutboxOptions) {
    this.name = options.name;
    this.where = options.subscription.where;
  }

  async add(id: string, json: string): Promise<void> {
    const { subscription, maxMessageBytes, sender, events } = this.options;
    const room = maxMessageBytes - (subscription.pack ? BRACKETS : 0);
    const whole = events.withData(id, json);
    const event = Buffer.byteLength(whole) <= room ? whole : await this.storeApart(id, json);
    await (subscription.pack ? this.addToPack(event) : sender.send(event));
    this.delivered++;
  }

  async flush(): Promise<void> {
    await this.sendPack();
    await this.options.sender.flush();
  }

  /** Each subscription has a folder of its own, since its consumer may read nothing else. */
  private async storeApart(id: string, json: string): Promise<string> {
    const { state, events } = this.options;
    const key = `${STATE_FOLDERS.records}${this.name}/${id}.json`;
    await state.write(key, json, 'application/json');
    return events.withDataref(id, state.uriOf(key));
  }

  private async addToPack(event: string): Promise<void> {
    const bytes = Buffer.byteLength(event) + 1;
    const limit = Math.min(BILLING_UNIT_BYTES, this.options.maxMessageBytes);
    if (this.packBytes + bytes + ']'.length > limit) await this.sendPack();
    this.pack.push(event);
    this.packBytes += bytes;
  }

  private async sendPack(): Promise<void> {
    if (this.pack.length === 0) return;
    const body = `[${this.pack.join(',')}]`;
    this.pack = [];
    this.packBytes = 0;
    await this.options.sender.send(body);
  }
}
