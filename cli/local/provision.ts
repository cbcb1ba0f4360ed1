import {
  CreateBucketCommand,
  PutBucketNotificationConfigurationCommand,
  type Event,
} from '@aws-sdk/client-s3';
import { CreateQueueCommand, SetQueueAttributesCommand } from '@aws-sdk/client-sqs';
import type { Clients } from '../../functions/aws/clients.js';
import type { TemplateReader } from './template.js';

/** The queue properties that change what the emulator does. */
const QUEUE_ATTRIBUTES = [
  'DelaySeconds',
  'MaximumMessageSize',
  'MessageRetentionPeriod',
  'RedrivePolicy',
  'VisibilityTimeout',
];

interface Notifications {
  BucketName: string;
  NotificationConfiguration: {
    QueueConfigurations?: {
      QueueArn: string;
      Events: Event[];
      Filter?: { Key: { FilterRules: { Name: 'prefix' | 'suffix'; Value: string }[] } };
    }[];
  };
}

/** Creates the template's queues, buckets and notifications. Those that exist keep their data. */
export async function provision(template: TemplateReader, clients: Clients): Promise<void> {
  await createQueues(template, clients);
  for (const { name } of template.resources('AWS::S3::Bucket')) {
    await clients.s3.send(new CreateBucketCommand({ Bucket: name }));
  }
  await createNotifications(template, clients);
}

async function createQueues(template: TemplateReader, { sqs }: Clients): Promise<void> {
  const queues = template.resources<Record<string, unknown>>('AWS::SQS::Queue');
  // All of them first, since a redrive policy names another queue.
  for (const { name } of queues) await sqs.send(new CreateQueueCommand({ QueueName: name }));
  for (const { name, properties } of queues) {
    const attributes = QUEUE_ATTRIBUTES.filter((key) => key in properties).map((key) => [
      key,
      JSON.stringify(properties[key]),
    ]);
    await sqs.send(
      new SetQueueAttributesCommand({
        QueueUrl: template.queueUrl(name),
        Attributes: Object.fromEntries(attributes),
      }),
    );
  }
}

async function createNotifications(template: TemplateReader, { s3 }: Clients): Promise<void> {
  for (const { properties } of template.resources<Notifications>('Custom::S3BucketNotifications')) {
    const { QueueConfigurations = [] } = properties.NotificationConfiguration;
    // S3 holds a filter against the form-encoded key, and the emulator against the plain one.
    for (const rule of QueueConfigurations.flatMap(({ Filter }) => Filter?.Key.FilterRules ?? [])) {
      rule.Value = decodeURIComponent(rule.Value.replaceAll('+', ' '));
    }
    await s3.send(
      new PutBucketNotificationConfigurationCommand({
        Bucket: properties.BucketName,
        NotificationConfiguration: { QueueConfigurations },
      }),
    );
  }
}
