import { Stack, type App } from 'aws-cdk-lib';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { OneshapePipeline } from './pipeline.js';
import type { FunctionSettings, OneshapePipelineProps } from './props.js';

/** Props beside `config`. A function, since most are resources that must be made in the stack. */
export type PropsInStack = (stack: Stack) => Omit<OneshapePipelineProps, 'config'>;

/** The stack that `cdk deploy` deploys and that the local stack runs. */
export function addPipelineStack(app: App, config: string, props?: PropsInStack): Stack {
  const stack = new Stack(app, 'Oneshape', {
    description: 'Normalizes JSON dropped in S3 and delivers it to SQS queues',
  });
  new OneshapePipeline(stack, 'Pipeline', { ...props?.(stack), config });
  return stack;
}

/** The props that `cdk deploy -c NAME=VALUE`, or `context` in cdk.json, can set. */
export const propsFromContext: PropsInStack = (stack) => {
  const read = (name: string, form: RegExp, expected: string): string | undefined => {
    const value: unknown = stack.node.tryGetContext(name);
    if (value === undefined) return undefined;
    if (form.test(String(value))) return String(value);
    throw new Error(`The context value ${name} is ${JSON.stringify(value)}. Give ${expected}.`);
  };
  const settings = (name: string): FunctionSettings | undefined => {
    const most = read(name, /^\d+$/, 'a whole number from 2 to 1000');
    return most === undefined ? undefined : { maxConcurrency: Number(most) };
  };
  const topicArn = read('alarmTopic', /^arn:[\w-]+:sns:[\w-]+:\d{12}:[\w.-]+$/, 'the ARN of an SNS topic');
  return {
    alarmTopic: topicArn === undefined ? undefined : Topic.fromTopicArn(stack, 'AlarmTopic', topicArn),
    intake: settings('intakeConcurrency'),
    normalize: settings('normalizeConcurrency'),
  };
};
