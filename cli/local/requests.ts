import type { IncomingHttpHeaders } from 'node:http';
import type { FunctionName } from '../../infra/bundle.js';

/** An S3 or SQS request that the emulator answered. */
export type ObservedRequest = {
  /** Undefined for the pollers, which stand in for Lambda's own, and for any other client. */
  caller: FunctionName | undefined;
  /** As the API names it: `GetObject`, `SendMessageBatch`. */
  operation: string;
  status: number;
  headers: IncomingHttpHeaders;
} & (
  | { service: 's3'; bucket: string; key: string; query: Record<string, string> }
  | { service: 'sqs'; queueName: string; input: Record<string, unknown> }
);

interface HttpRequest {
  method: string;
  headers: IncomingHttpHeaders;
  params: unknown;
  query: unknown;
  body: unknown;
}

export function describeRequest(request: HttpRequest, status: number): ObservedRequest {
  // A local function signs with its name as its access key.
  const signer = /Credential=(intake|normalize)\//.exec(String(request.headers.authorization));
  const common = { caller: signer?.[1] as FunctionName | undefined, status, headers: request.headers };

  const target = request.headers['x-amz-target'];
  if (typeof target === 'string') {
    const input = (request.body ?? {}) as Record<string, unknown>;
    const queueName = String(input.QueueUrl ?? '').replace(/.*\//, '');
    return { ...common, service: 'sqs', operation: target.replace('AmazonSQS.', ''), queueName, input };
  }
  const { bucket = '', '*': key = '' } = (request.params ?? {}) as Record<string, string | undefined>;
  const query = { ...(request.query as Record<string, string>) };
  return {
    ...common,
    service: 's3',
    operation: s3Operation(request.method, key, query),
    bucket,
    key,
    query,
  };
}

/** The SDK names most operations in the query. Any other is given by its method. */
function s3Operation(method: string, key: string, query: Record<string, string>): string {
  if (query['x-id']) return query['x-id'];
  if (query['list-type'] === '2') return 'ListObjectsV2';
  return method === 'HEAD' && key !== '' ? 'HeadObject' : method;
}
