import { Token, type IResource, type Stack } from 'aws-cdk-lib';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { checkExamples } from '../shared/engine/examples.js';
import type { LoadedConfig } from './config-loader.js';
import { lookupsBeside } from './lookup-files.js';
import type { FunctionSettings, OneshapePipelineProps } from './props.js';

/** Each takes six resources, of the 500 that a stack holds. */
const MAX_SUBSCRIPTIONS = 64;
/** What is left of Lambda's 4,096 bytes of environment once every other variable is at its longest. */
const ROOM_FOR_QUEUE_URLS = 3000;
/** A queue URL that only deployment will know: the longest host, an account and an 80-character name. */
const LONGEST_QUEUE_URL = 140;
const MAX_PREFIX_BYTES = 256;
const SETTING_RANGES = { memorySize: [256, 10_240], maxConcurrency: [2, 1000] } as const;

/** Every reason why the pipeline could not work as asked, each with its remedy. */
export function findRefusals(stack: Stack, props: OneshapePipelineProps, config: LoadedConfig): string[] {
  return [
    ...refuseFailingExamples(config),
    ...refuseSubscriptions(Object.keys(config.pipeline.subscriptions), props.queues ?? {}),
    ...refuseQueues(stack, props.queues ?? {}),
    ...refusePrefix(props.dropPrefix),
    ...refuseDropEvents(stack, props.dropEvents),
    ...refuseSubnets(props),
    ...refuseAlias(props.encryptionKey),
    ...refuseOtherRegion(stack, 'dropBucket', props.dropBucket),
    ...refuseOtherRegion(stack, 'encryptionKey', props.encryptionKey),
    ...refuseOtherRegion(stack, 'alarmTopic', props.alarmTopic),
    ...refuseSettings('intake', props.intake),
    ...refuseSettings('normalize', props.normalize),
  ];
}

function* refuseFailingExamples({ pipeline, path }: LoadedConfig): Generator<string> {
  for (const feed of pipeline.feeds) {
    for (const { name } of checkExamples(feed, lookupsBeside(path))) {
      yield `Feed "${feed.name}" fails ${JSON.stringify(name)} of its examples. Run \`oneshape check\` to see how.`;
    }
  }
}

function* refuseSubscriptions(names: string[], queues: Record<string, IQueue>): Generator<string> {
  if (names.length > MAX_SUBSCRIPTIONS) {
    yield `The config has ${names.length} subscriptions, and a pipeline holds ${MAX_SUBSCRIPTIONS}. Split it in two.`;
  }
  for (const name of Object.keys(queues).filter((name) => !names.includes(name))) {
    yield `queues.${name} names no subscription. The config has: ${names.join(', ')}.`;
  }
}

function* refuseQueues(stack: Stack, queues: Record<string, IQueue>): Generator<string> {
  let bytes = 0;
  for (const [name, queue] of Object.entries(queues)) {
    if (queue.fifo) {
      yield `queues.${name} is a FIFO queue, but parts of a drop are published side by side, in no order. Use a standard queue.`;
    }
    yield* refuseOtherRegion(stack, `queues.${name}`, queue);
    bytes += `"${name}":"",`.length + longestUrl(queue);
  }
  if (bytes > ROOM_FOR_QUEUE_URLS) {
    yield `The URLs of the ${Object.keys(queues).length} existing queues may take ${bytes} bytes, and Lambda's 4 KB of environment has room for ${ROOM_FOR_QUEUE_URLS}. Let the construct create some of them: those take no room.`;
  }
}

function longestUrl({ queueName }: IQueue): number {
  return Token.isUnresolved(queueName) ? LONGEST_QUEUE_URL : LONGEST_QUEUE_URL - 80 + queueName.length;
}

function* refusePrefix(prefix = ''): Generator<string> {
  if (prefix === '') return;
  if (Token.isUnresolved(prefix)) {
    yield 'dropPrefix must be known at synthesis, since it is encoded for the event filter. Give it as plain text.';
    return;
  }
  if (prefix.startsWith('/') || !prefix.endsWith('/')) {
    yield `dropPrefix ${JSON.stringify(prefix)} must be a folder, with a slash at its end and none at its start, such as "incoming/".`;
  }
  const unsafe = /[*?$!'()~\p{Cc}\p{Cs}]/u.exec(prefix);
  if (unsafe) {
    yield `dropPrefix holds ${JSON.stringify(unsafe[0])}, which an IAM policy or S3's event filter may not take literally. Use a folder without it.`;
  }
  if (Buffer.byteLength(prefix) > MAX_PREFIX_BYTES) {
    yield `dropPrefix is longer than ${MAX_PREFIX_BYTES} bytes. Use a shorter folder.`;
  }
}

function* refuseDropEvents(stack: Stack, route: OneshapePipelineProps['dropEvents']): Generator<string> {
  if (route === undefined || route === 'notification' || route === 'eventbridge') return;
  if (typeof route?.topicArn !== 'string') {
    const given = typeof route === 'string' ? JSON.stringify(route) : 'no topic';
    yield `dropEvents is ${given}. Give 'notification', 'eventbridge' or an SNS topic, as Topic.fromTopicArn gives.`;
    return;
  }
  if (route.fifo) yield 'dropEvents is a FIFO topic, to which S3 cannot send. Use a standard topic.';
  yield* refuseOtherRegion(stack, 'dropEvents', route);
}

function* refuseSubnets({ vpc, vpcSubnets }: OneshapePipelineProps): Generator<string> {
  if (vpcSubnets && !vpc) yield 'vpcSubnets is given without vpc. Give the VPC that the subnets are in.';
  if (vpc?.selectSubnets(vpcSubnets).hasPublic) {
    yield 'The functions would run in public subnets, where they have no public address and so no way out. Choose private ones with vpcSubnets.';
  }
}

function* refuseAlias(key: IKey | undefined): Generator<string> {
  if (key && 'aliasName' in key) {
    yield 'encryptionKey is an alias, on which IAM grants nothing, and S3 cannot notify a queue that uses an AWS managed key. Give a customer managed key itself, as Key.fromKeyArn does.';
  }
}

function* refuseOtherRegion(stack: Stack, prop: string, resource: IResource | undefined): Generator<string> {
  const region = resource?.env.region ?? stack.region;
  if (region !== stack.region && !Token.isUnresolved(region) && !Token.isUnresolved(stack.region)) {
    yield `${prop} is in ${region}, and cannot be used from ${stack.region}. Keep it and the pipeline in one region.`;
  }
}

function* refuseSettings(prop: string, settings: FunctionSettings = {}): Generator<string> {
  for (const [setting, [least, most]] of Object.entries(SETTING_RANGES)) {
    const value = settings[setting as keyof FunctionSettings];
    if (value === undefined || Token.isUnresolved(value)) continue;
    if (!Number.isInteger(value) || value < least || value > most) {
      yield `${prop}.${setting} is ${value}. Give a whole number from ${least} to ${most}.`;
    }
  }
}
