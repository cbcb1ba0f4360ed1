import { Duration } from 'aws-cdk-lib';
import {
  ComparisonOperator,
  Metric,
  TreatMissingData,
  type Alarm,
  type MetricOptions,
} from 'aws-cdk-lib/aws-cloudwatch';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { METRICS } from '../functions/settings.js';
import type { Feed } from '../shared/feed/feed.js';

const MAX_MESSAGE_AGE = Duration.hours(1);

interface WatchedQueue {
  /** Part of its alarms' logical ids. */
  id: string;
  label: string;
  queue: IQueue;
  deadLetterQueue: IQueue | undefined;
}

/** What the alarms and the dashboard look at. */
export interface Watched {
  /** The dimension of the functions' metrics. */
  pipelineName: string;
  feeds: readonly Feed[];
  queues: WatchedQueue[];
  functions: Record<string, IFunction>;
}

export function createAlarms(scope: Construct, watched: Watched): Alarm[] {
  const above = (threshold: number, metric: Metric, id: string, alarmDescription: string): Alarm =>
    metric.createAlarm(scope, id, {
      alarmDescription,
      threshold,
      comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    });

  const rejects = sumOf(watched, METRICS.rejectedRecords);
  const alarms = [above(0, rejects, 'Rejects', 'Records were rejected. `oneshape rejects` says why.')];

  for (const { id, label, queue, deadLetterQueue } of watched.queues) {
    const late = `A message has been in the ${label} queue for over ${MAX_MESSAGE_AGE.toHumanString()}: its consumer is failing or behind.`;
    const age = queue.metricApproximateAgeOfOldestMessage();
    alarms.push(above(MAX_MESSAGE_AGE.toSeconds(), age, `${id}Age`, late));
    if (!deadLetterQueue) continue;
    const dead = `Messages of the ${label} queue were dead-lettered. Fix the cause and redrive them before they expire.`;
    // Depth, because a message that SQS moves to a dead-letter queue is not counted as sent.
    const depth = deadLetterQueue.metricApproximateNumberOfMessagesVisible();
    alarms.push(above(0, depth, `${id}DeadLetters`, dead));
  }

  for (const [name, lambda] of Object.entries(watched.functions)) {
    const crashed = `The ${name} function crashed, or ran out of time or memory. Its log says which. The message is tried again.`;
    const throttled = `The ${name} function was throttled: the account has no concurrency left. Give each consumer a maxConcurrency, or raise the quota.`;
    alarms.push(
      above(0, lambda.metricErrors(), `${name}Crashes`, crashed),
      above(0, lambda.metricThrottles(), `${name}Throttles`, throttled),
    );
  }

  for (const { name, delivery } of watched.feeds) {
    if (delivery.expectEveryMinutes)
      alarms.push(onSilence(scope, watched, name, delivery.expectEveryMinutes));
  }
  return alarms;
}

function onSilence(scope: Construct, watched: Watched, feed: string, minutes: number): Alarm {
  // CloudWatch waits a few periods more for data that is missing, so the periods are short. It looks
  // back further than a day only in periods of an hour or more.
  const step = minutes > 24 * 60 ? 60 : minutes % 5 === 0 ? 5 : 1;
  const arrivals = sumOf(watched, METRICS.arrivedDrops, {
    dimensionsMap: { [METRICS.feedDimension]: feed },
    period: Duration.minutes(step),
  });
  return arrivals.createAlarm(scope, `Feed-${feed}-Silence`, {
    alarmDescription: `No drop of the feed ${feed} has come for ${Duration.minutes(minutes).toHumanString()}. Ask whoever uploads them.`,
    threshold: 1,
    comparisonOperator: ComparisonOperator.LESS_THAN_THRESHOLD,
    evaluationPeriods: Math.ceil(minutes / step),
    // Nothing is reported while nothing comes.
    treatMissingData: TreatMissingData.BREACHING,
  });
}

/** One of the metrics that the functions report. */
export function sumOf({ pipelineName }: Watched, metricName: string, options: MetricOptions = {}): Metric {
  return new Metric({
    ...options,
    namespace: METRICS.namespace,
    metricName,
    dimensionsMap: { [METRICS.dimension]: pipelineName, ...options.dimensionsMap },
    statistic: 'Sum',
  });
}
