import { devNull } from 'node:os';
import { resolve } from 'node:path';
import type { FunctionName } from '../../infra/bundle.js';
import { LOCAL_CREDENTIALS } from '../clients.js';
import type { FunctionCode } from './function-process.js';
import type { Synthesis } from './synthesis.js';
import { LOCAL_REGION, TemplateReader } from './template.js';

/** A function of the template, with its event source's settings. */
export interface LocalFunction extends FunctionCode {
  queueArn: string;
  batchSize: number;
  maxConcurrency: number;
  reportsBatchItemFailures: boolean;
}

interface FunctionProperties {
  Environment: { Variables: Record<string, string> };
  Handler: string;
  MemorySize: number;
  Timeout: number;
}

interface MappingProperties {
  BatchSize: number;
  EventSourceArn: string;
  FunctionName: string;
  FunctionResponseTypes?: string[];
  ScalingConfig: { MaximumConcurrency: number };
}

interface Host {
  /** Where the function finds S3 and SQS. */
  endpoint: string;
  runtimeFile: string;
}

/** One invocation at a time, so that a consumer's output can be read. */
const CONSUMER = {
  memorySize: 1024,
  timeoutSeconds: 60,
  batchSize: 10,
  maxConcurrency: 1,
  reportsBatchItemFailures: true,
};

/** Reads from the template the function that a queue feeds. */
export function readFunction(
  name: FunctionName,
  queueUrl: string,
  synthesis: Synthesis,
  host: Host,
): LocalFunction {
  const template = new TemplateReader(synthesis.template, host.endpoint);
  const mapping = template
    .resources<MappingProperties>('AWS::Lambda::EventSourceMapping')
    .map(({ properties }) => properties)
    .find(({ EventSourceArn }) => queueUrl.endsWith(`/${EventSourceArn.split(':').at(-1)}`))!;
  const { id, properties } = template
    .resources<FunctionProperties>('AWS::Lambda::Function')
    .find((resource) => resource.name === mapping.FunctionName)!;
  const folder = synthesis.template.Resources[id]!.Metadata!['aws:asset:path'] as string;
  const [module, exportName] = properties.Handler.split('.') as [string, string];

  return {
    runtimeFile: host.runtimeFile,
    file: resolve(synthesis.outdir, folder, `${module}.mjs`),
    exportName,
    environment: {
      ...properties.Environment.Variables,
      ...lambdaEnvironment(name, properties.MemorySize, host.endpoint),
    },
    memorySize: properties.MemorySize,
    timeoutSeconds: properties.Timeout,
    queueArn: mapping.EventSourceArn,
    batchSize: mapping.BatchSize,
    maxConcurrency: mapping.ScalingConfig.MaximumConcurrency,
    reportsBatchItemFailures: mapping.FunctionResponseTypes?.includes('ReportBatchItemFailures') ?? false,
  };
}

/** A user's handler on a subscription's queue, set up as `addConsumer` does by default. */
export function consumerFunction(name: string, file: string, queueUrl: string, host: Host): LocalFunction {
  // It may need the user's own settings, such as the address of a database, but never those for AWS.
  const inherited = Object.entries(process.env).filter(([key]) => !/^AWS_/i.test(key));
  return {
    runtimeFile: host.runtimeFile,
    file,
    exportName: 'handler',
    environment: {
      ...(Object.fromEntries(inherited) as Record<string, string>),
      ...lambdaEnvironment(name, CONSUMER.memorySize, host.endpoint),
    },
    queueArn: `arn:aws:sqs:${LOCAL_REGION}:${queueUrl.split('/').slice(-2).join(':')}`,
    ...CONSUMER,
  };
}

/** What Lambda itself would set. None of the user's AWS settings reaches a function. */
function lambdaEnvironment(name: string, memorySize: number, endpoint: string): Record<string, string> {
  return {
    TZ: 'UTC',
    AWS_REGION: LOCAL_REGION,
    AWS_LAMBDA_FUNCTION_NAME: name,
    AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(memorySize),
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: name,
    AWS_SECRET_ACCESS_KEY: LOCAL_CREDENTIALS.secretAccessKey,
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
  };
}
