/** Lambda gives a whole core at this size, and a share of one below it. */
const ONE_CORE_MEGABYTES = 1769;

/** Of an invocation's time: for converting in all, for one record, and for one record after many have hung. */
const SHARES = { converting: 0.75, record: 0.1, least: 1 / 600 };

/**
 * How long converting may take. Each record that hangs shortens the wait for the next, so that a part
 * with hundreds of them still ends in time.
 */
export class Patience {
  /** Milliseconds, for all the records that are left. */
  left: number;
  forRecord: number;
  private least: number;

  constructor(milliseconds: number) {
    const megabytes = Number(process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE) || ONE_CORE_MEGABYTES;
    const slowness = Math.max(1, ONE_CORE_MEGABYTES / megabytes);
    this.left = milliseconds * SHARES.converting;
    this.forRecord = milliseconds * SHARES.record * Math.min(slowness, 2);
    this.least = milliseconds * SHARES.least * slowness;
  }

  /** A record took about this long and did end, so others may too. */
  sawSlowRecord(milliseconds: number): void {
    this.least = Math.max(this.least, 3 * milliseconds);
  }

  sawHang(): void {
    this.forRecord = Math.min(this.forRecord, Math.max(this.forRecord / 4, this.least));
  }
}
