import { Topic } from 'aws-cdk-lib/aws-sns';
import { ENVIRONMENT } from '../../functions/settings.js';
import { writeConfig } from '../../harness/scratch.js';
import { addPipeline, newStack, resolved } from './support/app.js';

const stack = newStack();
const topicArn = 'arn:aws:sns:us-east-1:000000000000:on-call';
addPipeline(stack, { alarmTopic: Topic.fromTopicArn(stack, 'OnCall', topicArn) });
const alarms = Object.values(resolved(stack, 'AWS::CloudWatch::Alarm'));
const queueNames = Object.keys(resolved(stack, 'AWS::SQS::Queue'));
const alarmsOn = (metric: string) => alarms.filter(({ MetricName }) => MetricName === metric);
const watchedBy = (metric: string) => alarmsOn(metric).map(({ Dimensions }) => Dimensions[0]['Value']);

test('every dead-letter queue alarms on its depth, and every other queue on its age', () => {
  const isDeadLetterQueue = (name: string) => name.includes('DeadLetter');
  expect(watchedBy('ApproximateNumberOfMessagesVisible')).toEqual(queueNames.filter(isDeadLetterQueue));
  expect(watchedBy('ApproximateAgeOfOldestMessage')).toEqual(
    queueNames.filter((name) => !isDeadLetterQueue(name)),
  );
});

test('one reject alarms, under the name that the functions report by', () => {
  const [{ Environment }] = Object.values(resolved(stack, 'AWS::Lambda::Function'));
  expect(alarmsOn('RejectedRecords')).toMatchObject([
    {
      Namespace: 'oneshape',
      Dimensions: [{ Name: 'service', Value: Environment['Variables'][ENVIRONMENT.pipelineName] }],
      Statistic: 'Sum',
      ComparisonOperator: 'GreaterThanThreshold',
      Threshold: 0,
    },
  ]);
});

test.each(['Errors', 'Throttles'])('both functions alarm on %s', (metric) => {
  expect(watchedBy(metric)).toEqual(
    ['Intake', 'Normalize'].map((name) => expect.stringContaining(`${name}Function`)),
  );
});

test("a feed with `expectEvery` alarms when nothing arrives for that long, within CloudWatch's limits", () => {
  const stack = newStack();
  const config = writeConfig(`export default definePipeline({
    feeds: [undefined, '7m', '90m', '24h', '1441m', '7d'].map((expectEvery) =>
      defineFeed({ name: \`f\${expectEvery}\`, expectEvery, record: c.object({ id: c.int() }) })),
    subscriptions: { all: {} },
  });`);
  addPipeline(stack, { config });
  const silences = Object.values(resolved(stack, 'AWS::CloudWatch::Alarm')).filter(
    ({ MetricName }) => MetricName === 'ArrivedDrops',
  );
  expect(silences).toMatchObject(
    [
      ['f7m', 60, 7],
      ['f90m', 300, 18],
      ['f24h', 300, 288],
      ['f1441m', 3600, 25],
      ['f7d', 3600, 168],
    ].map(([Value, Period, EvaluationPeriods]) => ({
      Dimensions: [{ Name: 'feed', Value }, { Name: 'service' }],
      Period,
      EvaluationPeriods,
      ComparisonOperator: 'LessThanThreshold',
      Threshold: 1,
      TreatMissingData: 'breaching',
    })),
  );
});

test('every alarm notifies the topic', () => {
  expect(alarms.map(({ AlarmActions }) => AlarmActions)).toEqual(Array(13).fill([topicArn]));
});

test('the dashboard graphs the records and every queue', () => {
  const [{ DashboardBody }] = Object.values(resolved(stack, 'AWS::CloudWatch::Dashboard'));
  const graphed = JSON.parse(DashboardBody).widgets.flatMap(
    ({ properties }) => properties.metrics?.flat() ?? [],
  );
  expect(graphed).toEqual(expect.arrayContaining(['CleanRecords', 'RejectedRecords', ...queueNames]));
});
