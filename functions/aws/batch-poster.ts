import { hash, randomUUID } from 'node:crypto';
import {
  SendMessageBatchCommand,
  type SendMessageBatchRequestEntry,
  type SendMessageBatchResult,
  type SQSClient,
} from '@aws-sdk/client-sqs';
import { batchBody } from './batch-body.js';
import { postRequest, type Exchange } from './post-request.js';

type Config = SQSClient['config'];
type Signer = Awaited<ReturnType<Config['signer']>>;
type HttpRequest = Parameters<Signer['sign']>[0];
type BatchReply = Partial<SendMessageBatchResult>;

/** What is the same for every batch, as the SDK worked it out. */
interface Prepared {
  request: HttpRequest;
  signer: Signer;
  retryStrategy: Awaited<ReturnType<Config['retryStrategy']>>;
}

/** SQS allows five minutes. Replies move the SDK's idea of the offset by a second or so all the time. */
const CLOCK_CORRECTION_MILLISECONDS = 60_000;

/**
 * Makes the SDK's own `SendMessageBatch` requests to one queue, at a fraction of the CPU.
 *
 * The SDK builds one request, whose address and headers serve for every batch. A batch then goes straight
 * to the client's signer, and then to the wire. Whatever is not a success is handed to the SDK as the outcome
 * of its first try, so errors, retries, backoff, clock skew and expired credentials are all its doing.
 *
 * The headers name the invocation's trace, so a poster must not outlive the invocation.
 */
export class BatchPoster {
  private prepared: Promise<Prepared> | undefined;

  constructor(
    private readonly sqs: SQSClient,
    private readonly queueUrl: string,
  ) {}

  async post(entries: SendMessageBatchRequestEntry[]): Promise<BatchReply> {
    const { config } = this.sqs;
    const { request, signer, retryStrategy } = await (this.prepared ??= this.prepare());
    const input = { QueueUrl: this.queueUrl, Entries: entries };
    const body = batchBody(this.queueUrl, entries);
    const headers = {
      ...request.headers,
      'content-length': `${body.length}`,
      'amz-sdk-invocation-id': randomUUID(),
      'x-amz-content-sha256': hash('sha256', body),
    };
    // Each success earns back some of the client's allowance of retries.
    const strategy = 'recordSuccess' in retryStrategy ? retryStrategy : undefined;
    const token = await strategy?.acquireInitialRetryToken('');
    const clockOffset = config.systemClockOffset;

    let firstTry: () => Promise<Exchange>;
    try {
      const signingDate = new Date(Date.now() + clockOffset);
      const signed = await signer.sign({ ...request, headers, body }, { signingDate });
      const exchange = await postRequest(signed, body);
      if (exchange.response.statusCode === 200) {
        const reply = JSON.parse(exchange.response.body.toString() || '{}') as BatchReply;
        strategy?.recordSuccess(token!);
        return reply;
      }
      // The SDK retries a refused signature only if it sees the clock corrected, which another batch just had done.
      if (Math.abs(config.systemClockOffset - clockOffset) > CLOCK_CORRECTION_MILLISECONDS) {
        return this.sqs.send(new SendMessageBatchCommand(input));
      }
      firstTry = () => Promise.resolve(exchange);
    } catch (error) {
      firstTry = () => Promise.reject(error);
    }
    return this.sqs.send(withFirstTry(new SendMessageBatchCommand(input), firstTry));
  }

  /** Has the SDK build a request, and stops it just short of the signature. */
  private async prepare(): Promise<Prepared> {
    let request!: HttpRequest;
    const command = new SendMessageBatchCommand({ QueueUrl: this.queueUrl, Entries: [] });
    command.middlewareStack.addRelativeTo(
      () => (args: { request: unknown }) => {
        request = args.request as HttpRequest;
        return Promise.resolve({ response: {}, output: { Successful: [], Failed: [], $metadata: {} } });
      },
      { relation: 'before', toMiddleware: 'httpSigningMiddleware' },
    );
    await this.sqs.send(command);
    const { config } = this.sqs;
    return { request, signer: await config.signer(), retryStrategy: await config.retryStrategy() };
  }
}

/** The command's first try sends nothing, and ends as `firstTry` does. */
function withFirstTry(
  command: SendMessageBatchCommand,
  firstTry: () => Promise<Exchange>,
): SendMessageBatchCommand {
  let tries = 0;
  command.middlewareStack.add((next) => (args) => (tries++ === 0 ? firstTry() : next(args)), {
    // Innermost: where the request handler would be called.
    step: 'deserialize',
    priority: 'low',
  });
  return command;
}
