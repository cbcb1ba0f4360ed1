import type { ObservedRequest } from '../cli/local/requests.js';
import { stackTrial } from './stack-trial.js';
import { figure, ordersFile, target } from './workshop.js';

const RECORDS = 100_000;
const SMALL_DROP = 100;
const UNIT_BYTES = 64 * 1024;
const FUNCTION_GB = 1769 / 1024;

/** In US dollars, as docs/performance.md states them. */
const PRICES = { s3Write: 5e-6, s3Read: 0.4e-6, sqsUnit: 0.5e-6, invocation: 0.2e-6, gbSecond: 0.0000133334 };

class Bill {
  s3Writes = 0;
  s3Lists = 0;
  s3Reads = 0;
  /** Requests, and billed units, that carry records to the subscription. */
  sends = 0;
  sendUnits = 0;
  otherUnits = 0;
  /** The drop's event, and then one for each part. */
  invocations = 1;
  seconds = 0;

  count(request: ObservedRequest): void {
    if (request.service === 's3') {
      this[
        request.operation === 'PutObject'
          ? 's3Writes'
          : request.operation === 'ListObjectsV2'
            ? 's3Lists'
            : 's3Reads'
      ]++;
      return;
    }
    const entries = (request.input.Entries ?? []) as { MessageBody: string }[];
    const units = Math.max(
      1,
      Math.ceil(entries.reduce((sum, entry) => sum + Buffer.byteLength(entry.MessageBody), 0) / UNIT_BYTES),
    );
    if (request.caller === 'normalize' && entries.length > 0) {
      this.sends++;
      this.sendUnits += units;
    } else {
      this.otherUnits += units;
      this.invocations += entries.length;
    }
  }

  print(name: string, records: number): void {
    const times = 1e6 / records;
    const s3 = (this.s3Writes + this.s3Lists) * PRICES.s3Write + this.s3Reads * PRICES.s3Read;
    // Lambda's poller receives and deletes each message.
    const units = this.sendUnits + this.otherUnits + 2 * this.invocations;
    const lambda = this.invocations * PRICES.invocation + this.seconds * FUNCTION_GB * PRICES.gbSecond;
    const whole = (count: number): string => Math.round(count * times).toLocaleString('en-US');
    const dollars = (amount: number): string => `$${(amount * times).toFixed(4)}`;
    figure(
      `${name}, per million records`,
      `S3 ${whole(this.s3Writes + this.s3Lists)} writes and lists, ${whole(this.s3Reads)} reads: ${dollars(s3)}`,
    );
    figure('', `SQS ${whole(units)} units: ${dollars(units * PRICES.sqsUnit)}`);
    figure('', `Lambda ${whole(this.invocations)} invocations, ${whole(this.seconds)} s: ${dollars(lambda)}`);
    figure('', `in all ${dollars(s3 + units * PRICES.sqsUnit + lambda)}`);
  }
}

async function billFor(name: string, records: number, pack: boolean): Promise<Bill> {
  const bill = new Bill();
  const { intake, normalize } = await stackTrial(ordersFile(records, 'lines'), records, pack, {
    onRequest: (request) => bill.count(request),
  });
  bill.seconds = intake.seconds + normalize.seconds;
  bill.print(name, records);
  return bill;
}

/** Counts the functions' requests on the local stack, and prices them. */
export async function requests(): Promise<void> {
  const unpacked = await billFor('Large drops', RECORDS, false);
  const packed = await billFor('Large drops, packed', RECORDS, true);
  const small = await billFor(`Drops of ${SMALL_DROP}`, SMALL_DROP, false);
  target('Records a request, unpacked', RECORDS / unpacked.sends, '', { least: 9.99 });
  target('Billed units, unpacked over packed', unpacked.sendUnits / packed.sendUnits, '×', { least: 8 });
  target('S3 writes of a small clean drop', small.s3Writes, '', { most: 1 });
}
