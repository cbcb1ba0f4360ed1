import { once } from 'node:events';
import {
  Agent,
  createServer,
  request as httpRequest,
  type IncomingHttpHeaders,
  type IncomingMessage,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { describeRequest, type ObservedRequest } from '../../../cli/local/requests.js';

export type ProxiedRequest = ObservedRequest & { body: Buffer };

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
  /** Sends only this many bytes of the body, and then closes the connection or falls silent. */
  breaks?: { after: number; how: 'cut' | 'stall' };
}

/** Passes the request on to the emulator, with another SQS input if one is given. */
export type Forward = (input?: object) => Promise<Reply>;
export type Interceptor = (request: ProxiedRequest, forward: Forward) => Promise<Reply | 'hang up'>;

export interface Proxy {
  endpoint: string;
  stop(): Promise<void>;
}

/** Stands between the functions and the emulator, on loopback, so that a test can alter any exchange. */
export async function startProxy(emulator: string, intercept: Interceptor): Promise<Proxy> {
  const agent = new Agent({ keepAlive: true });

  async function exchange(incoming: IncomingMessage): Promise<Reply | 'hang up'> {
    const request = describe(incoming, await buffer(incoming));
    return intercept(request, async (input) => {
      const body = input ? Buffer.from(JSON.stringify(input)) : request.body;
      const headers = { ...incoming.headers, 'content-length': body.length };
      const outgoing = httpRequest(emulator, { path: incoming.url, method: incoming.method, headers, agent });
      const [response] = (await once(outgoing.end(body), 'response')) as [IncomingMessage];
      return { status: response.statusCode!, headers: response.headers, body: await buffer(response) };
    });
  }

  const server = createServer({ keepAliveTimeout: 120_000 }, (incoming, response) => {
    exchange(incoming).then(
      (reply) => answer(incoming, response, reply),
      () => response.destroy(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async stop() {
      server.closeAllConnections();
      agent.destroy();
      await once(server.close(), 'close');
    },
  };
}

function describe({ method, url, headers }: IncomingMessage, body: Buffer): ProxiedRequest {
  const [path, search] = url!.split('?');
  const [, bucket, ...key] = decodeURIComponent(path!).split('/');
  const parsed = {
    method: method!,
    headers,
    params: { bucket, '*': key.join('/') },
    query: Object.fromEntries(new URLSearchParams(search)),
    body: headers['x-amz-target'] ? (JSON.parse(body.toString()) as unknown) : undefined,
  };
  return { ...describeRequest(parsed, 0), body };
}

function answer({ method }: IncomingMessage, response: ServerResponse, reply: Reply | 'hang up'): void {
  if (reply === 'hang up') return void response.destroy();
  const { status, headers, body, breaks } = reply;
  response.writeHead(status, method === 'HEAD' ? headers : { ...headers, 'content-length': body.length });
  if (!breaks) return void response.end(body);
  response.flushHeaders();
  response.write(body.subarray(0, breaks.after), () => breaks.how === 'cut' && response.destroy());
}

/** An error as the request's service would word it. */
export function errorReply({ service }: ProxiedRequest, status: number, code: string): Reply {
  const [type, text] =
    service === 's3'
      ? ['application/xml', `<Error><Code>${code}</Code><Message>Injected</Message></Error>`]
      : [
          'application/x-amz-json-1.0',
          JSON.stringify({ __type: `com.amazonaws.sqs#${code}`, message: 'Injected' }),
        ];
  return { status, headers: { 'content-type': type }, body: Buffer.from(text) };
}

export interface BatchEntry {
  Id: string;
  MessageBody: string;
  MessageGroupId?: string;
}

/** The entries of a `SendMessageBatch`. Any other request has none. */
export function entriesOf(request: ObservedRequest): BatchEntry[] {
  const isSend = request.service === 'sqs' && request.operation === 'SendMessageBatch';
  return isSend ? (request.input.Entries as BatchEntry[]) : [];
}

/** Lets the first entries of a batch fail within a reply of 200, and the rest through. */
export async function failEntries(
  request: ProxiedRequest,
  forward: Forward,
  { count, senderFault = false }: { count: number; senderFault?: boolean },
): Promise<Reply> {
  const entries = entriesOf(request);
  const Failed = entries
    .slice(0, count)
    .map(({ Id }) => ({ Id, Code: 'InternalError', SenderFault: senderFault }));
  const Entries = entries.slice(count);
  const input = JSON.parse(request.body.toString()) as object;
  const passed = Entries.length > 0 ? (await forward({ ...input, Entries })).body.toString() : '{}';
  const body = Buffer.from(JSON.stringify({ Successful: [], ...(JSON.parse(passed) as object), Failed }));
  return { status: 200, headers: { 'content-type': 'application/x-amz-json-1.0' }, body };
}

/** Whether this is the given S3 operation on a key that starts so. */
export function isS3(request: ObservedRequest, operation: string, keyPrefix = ''): boolean {
  return request.service === 's3' && request.operation === operation && request.key.startsWith(keyPrefix);
}
