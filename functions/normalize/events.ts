import { escapeForQueue } from '../aws/queue-sender.js';
import { sourceOf } from '../drop.js';
import type { Pass } from '../pass.js';

/** Writes a drop's CloudEvents by joining text, so that a record's numbers keep their digits. */
export class EventWriter {
  private readonly attributes: string;

  constructor({ drop, resend }: Pass, type: string) {
    const attributes = { source: sourceOf(drop), type, time: drop.lastModified, resend: resend?.number };
    this.attributes = JSON.stringify(attributes).slice(1, -1);
  }

  withData(id: string, json: string): string {
    return this.event(id, `"data":${escapeForQueue(json)}`);
  }

  withDataref(id: string, uri: string): string {
    return this.event(id, `"dataref":${JSON.stringify(uri)}`);
  }

  private event(id: string, payload: string): string {
    return `{"specversion":"1.0","id":"${id}",${this.attributes},${payload}}`;
  }
}
