import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics, MetricUnit } from '@aws-lambda-powertools/metrics';
import { messageOf } from '../shared/errors.js';
import { codeOf } from './aws/s3-replies.js';
import { sourceOf, type Drop } from './drop.js';
import type { Pass } from './pass.js';
import { METRICS } from './settings.js';

interface Counts {
  clean: number;
  rejected: number;
}

/**
 * Everything that the functions log or measure. It takes names, codes and counts, and never a record
 * or an issue's message, which may quote one.
 */
export class Telemetry {
  private readonly logger: Logger;
  private readonly metrics: Metrics;
  private feed: string | null = null;

  constructor(serviceName: string) {
    this.logger = new Logger({ serviceName });
    this.metrics = new Metrics({ serviceName, namespace: METRICS.namespace });
  }

  messageReceived(requestId: string, messageId: string): void {
    this.feed = null;
    this.logger.resetKeys();
    this.logger.appendKeys({ requestId, messageId });
  }

  workingOn(drop: Drop, revision: number): void {
    this.feed = null;
    this.logger.appendKeys({ drop: drop.id, source: sourceOf(drop), revision });
  }

  /** Until `workingOn` is called again, counts are this feed's too. */
  inFeed(feed: string | null): void {
    this.feed = feed;
  }

  /** A partner's upload, which no command asked for. */
  dropArrived(feed: string | null): void {
    this.feed = feed;
    this.count({ [METRICS.arrivedDrops]: 1 });
  }

  partsQueued({ feed, partCount }: Pass): void {
    this.logger.info('Parts queued', { feed, parts: partCount });
  }

  partPublished(part: number, { clean, rejected }: Counts): void {
    this.logger.info('Part published', { part, clean, rejected });
    this.count({ [METRICS.cleanRecords]: clean, [METRICS.rejectedRecords]: rejected });
  }

  dropRefused(code: string): void {
    this.logger.warn('Drop refused', { code });
    this.count({ [METRICS.rejectedRecords]: 1 });
  }

  dropFinished({ status, clean, rejected }: Counts & { status: string }): void {
    this.logger.info('Drop finished', { status, clean, rejected });
    this.count({ [METRICS.finishedDrops]: 1 });
  }

  resendFinished(resend: number, { resent, rejected }: { resent: number; rejected: number }): void {
    this.logger.info('Resend finished', { resend, resent, rejected });
  }

  recordStopped(index: number, cause: string): void {
    this.logger.warn('Record stopped', { index, cause });
  }

  fault(error: unknown, receives: number): void {
    this.logger.error('Fault', { code: codeOf(error), reason: messageOf(error), receives });
    this.count({ [METRICS.faults]: 1 });
  }

  retryNotHastened(error: unknown): void {
    this.logger.warn('The retry must wait for the visibility timeout', { reason: messageOf(error) });
  }

  /** Published at once, so that a function that is killed later has still reported them. */
  private count(counts: Record<string, number>): void {
    for (const [name, value] of Object.entries(counts)) this.metrics.addMetric(name, MetricUnit.Count, value);
    if (this.feed !== null) {
      // Two sets of dimensions: the pipeline's total, and the feed's share.
      this.metrics.addDimensions({}).addDimensions({ [METRICS.feedDimension]: this.feed });
    }
    this.metrics.publishStoredMetrics();
  }
}
