import {
  AlarmStatusWidget,
  Dashboard,
  GraphWidget,
  SearchExpression,
  type Alarm,
  type IMetric,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { METRICS } from '../functions/settings.js';
import { createAlarms, sumOf, type Watched } from './alarms.js';

const MAX_ALARMS_IN_A_WIDGET = 100;

interface MonitoringProps extends Watched {
  alarmTopic: ITopic | undefined;
}

/** The alarms and the dashboard. */
export class Monitoring extends Construct {
  readonly alarms: Alarm[];
  readonly dashboard: Dashboard;

  constructor(
    scope: Construct,
    id: string,
    private readonly props: MonitoringProps,
  ) {
    super(scope, id);
    this.alarms = createAlarms(this, props);
    if (props.alarmTopic) {
      for (const alarm of this.alarms) alarm.addAlarmAction(new SnsAction(props.alarmTopic));
    }
    this.dashboard = this.createDashboard();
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
          graph('Arrived drops by feed', [this.byFeed(METRICS.arrivedDrops)]),
          graph('Clean records by feed', [this.byFeed(METRICS.cleanRecords)]),
          graph('Rejected records by feed', [this.byFeed(METRICS.rejectedRecords)]),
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

  private total(metricName: string): IMetric {
    return sumOf(this.props, metricName);
  }

  /** A search, so that the dashboard does not grow with the feeds. */
  private byFeed(metricName: string): IMetric {
    const { namespace, dimension, feedDimension } = METRICS;
    const schema = `{${namespace},${dimension},${feedDimension}}`;
    const terms = `${dimension}="${this.props.pipelineName}" MetricName="${metricName}"`;
    return new SearchExpression({
      expression: `SEARCH('${schema} ${terms}', 'Sum')`,
      label: `\${PROP('Dim.${feedDimension}')}`,
    });
  }
}
