import { Duration } from 'aws-cdk-lib';
import {
  AlarmStatusWidget,
  ComparisonOperator,
  Dashboard,
  GraphWidget,
  Metric,
  TreatMissingData,
  type Alarm,
  type IMetric,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { METRICS } from '../functions/settings.js';

const MAX_MESSAGE_AGE = Duration.hours(1);
const MAX_ALARMS_IN_A_WIDGET = 100;

interface WatchedQueue {
  /** Part of its alarms' logical ids. */
  id: string;
  label: string;
  queue: IQueue;
  deadLetterQueue: IQueue | undefined;
}

interface MonitoringProps {
  /** The dimension of the functions' metrics. */
  pipelineName: string;
  queues: WatchedQueue[];
  functions: Record<string, IFunction>;
  alarmTopic: ITopic | undefined;
}

/** The alarms and the dashboard. */
export class Monitoring extends Construct {
  readonly alarms: Alarm[] = [];
  readonly dashboard: Dashboard;

  constructor(
    scope: Construct,
    id: string,
    private readonly props: MonitoringProps,
  ) {
    super(scope, id);
    this.addAlarms();
    this.dashboard = this.createDashboard();
  }

  private addAlarms(): void {
    const rejects = this.total(METRICS.rejectedRecords);
    this.alarmAbove(0, rejects, 'Rejects', 'Records were rejected. `oneshape rejects` says why.');

    for (const { id, label, queue, deadLetterQueue } of this.props.queues) {
      this.alarmAbove(
        MAX_MESSAGE_AGE.toSeconds(),
        queue.metricApproximateAgeOfOldestMessage(),
        `${id}Age`,
        `A message has been in the ${label} queue for over ${MAX_MESSAGE_AGE.toHumanString()}: its consumer is failing or behind.`,
      );
      if (!deadLetterQueue) continue;
      // Depth, because a message that SQS moves to a dead-letter queue is not counted as sent.
      this.alarmAbove(
        0,
        deadLetterQueue.metricApproximateNumberOfMessagesVisible(),
        `${id}DeadLetters`,
        `Messages of the ${label} queue were dead-lettered. Fix the cause and redrive them before they expire.`,
      );
    }
  }

  private alarmAbove(threshold: number, metric: Metric, id: string, alarmDescription: string): void {
    const alarm = metric.createAlarm(this, id, {
      alarmDescription,
      threshold,
      comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    });
    if (this.props.alarmTopic) alarm.addAlarmAction(new SnsAction(this.props.alarmTopic));
    this.alarms.push(alarm);
  }

  private createDashboard(): Dashboard {
    const { queues } = this.props;
    const functions = Object.entries(this.props.functions);
    const graph = (title: string, left: IMetric[]): GraphWidget => new GraphWidget({ title, left, width: 8 });
    const depth = (label: string, queue: IQueue | undefined): IMetric[] =>
      queue ? [queue.metricApproximateNumberOfMessagesVisible({ label })] : [];

    const waiting = queues.flatMap(({ label, queue }) => depth(label, queue));
    const ages = queues.map(({ label, queue }) => queue.metricApproximateAgeOfOldestMessage({ label }));
    const deadLetters = queues.flatMap(({ label, deadLetterQueue }) => depth(label, deadLetterQueue));
    const crashes = functions.map(([label, lambda]) => lambda.metricErrors({ label }));
    const throttles = functions.map(([label, lambda]) => lambda.metricThrottles({ label }));
    const durations = functions.map(([label, lambda]) =>
      lambda.metricDuration({ label, statistic: 'Maximum' }),
    );

    return new Dashboard(this, 'Dashboard', {
      widgets: [
        [
          graph('Records', [this.total(METRICS.cleanRecords), this.total(METRICS.rejectedRecords)]),
          graph('Finished drops', [this.total(METRICS.finishedDrops)]),
          graph('Faults, which are retried', [this.total(METRICS.faults)]),
        ],
        [
          graph('Waiting messages', waiting),
          graph('Oldest message', ages),
          graph('Dead letters', deadLetters),
        ],
        [graph('Longest invocation', durations), graph('Crashes', crashes), graph('Throttles', throttles)],
        this.alarmWidgets(),
      ],
    });
  }

  private alarmWidgets(): AlarmStatusWidget[] {
    const widgets: AlarmStatusWidget[] = [];
    for (let start = 0; start < this.alarms.length; start += MAX_ALARMS_IN_A_WIDGET) {
      const alarms = this.alarms.slice(start, start + MAX_ALARMS_IN_A_WIDGET);
      widgets.push(new AlarmStatusWidget({ title: 'Alarms', alarms, width: 24 }));
    }
    return widgets;
  }

  private total(metricName: string): Metric {
    return new Metric({
      namespace: METRICS.namespace,
      metricName,
      dimensionsMap: { [METRICS.dimension]: this.props.pipelineName },
      statistic: 'Sum',
    });
  }
}
