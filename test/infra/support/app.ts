import { App, Stack, type StackProps } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { Code, Function as LambdaFunction, Runtime, type FunctionProps } from 'aws-cdk-lib/aws-lambda';
import { OneshapePipeline, type OneshapePipelineProps } from 'oneshape/cdk';
import { TemplateReader, type Template as RawTemplate } from '../../../cli/local/template.js';
import { writeConfig, writeProject } from '../../../harness/scratch.js';

export function configWith(subscriptions: string[]): string {
  return writeConfig(`
    const orders = defineFeed({ name: 'orders', record: c.object({ id: c.int() }) });
    export default definePipeline({
      feeds: [orders],
      subscriptions: ${JSON.stringify(Object.fromEntries(subscriptions.map((name) => [name, {}])))},
    });`);
}

/** It skips bundling, which these tests do not look at. */
export function newApp(): App {
  const context = { 'aws:cdk:bundling-stacks': [] };
  return new App({ outdir: writeProject({}), builtinCloudFormationValidation: false, context });
}

export function newStack(props?: StackProps): Stack {
  return new Stack(newApp(), 'Test', props);
}

/** With the subscriptions `billing` and `archive`, unless `config` is given. */
export function addPipeline(stack: Stack, props: Partial<OneshapePipelineProps> = {}, id = 'Pipeline') {
  return new OneshapePipeline(stack, id, { config: configWith(['billing', 'archive']), ...props });
}

export function addConsumerFunction(stack: Stack, props: Partial<FunctionProps> = {}, id = 'Consumer') {
  return new LambdaFunction(stack, id, {
    code: Code.fromInline('exports.handler = async () => {};'),
    handler: 'index.handler',
    runtime: Runtime.NODEJS_24_X,
    ...props,
  });
}

/** The properties of each resource of a type, by physical name, with references resolved. Throws on a cycle. */
export function resolved(stack: Stack, type: string) {
  const resources = readerOf(stack).resources<Record<string, never>>(type);
  return Object.fromEntries(resources.map(({ name, properties }) => [name, properties]));
}

export function readerOf(stack: Stack): TemplateReader {
  return new TemplateReader(templateOf(stack), 'https://sqs.us-east-1.amazonaws.com');
}

export function templateOf(stack: Stack): RawTemplate {
  return Template.fromStack(stack).toJSON() as RawTemplate;
}
