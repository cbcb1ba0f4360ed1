import { Stack, type App } from 'aws-cdk-lib';
import { OneshapePipeline } from './pipeline.js';
import type { OneshapePipelineProps } from './props.js';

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
