import { createHash } from 'node:crypto';
import { SendMessageBatchCommand, SQSClient } from '@aws-sdk/client-sqs';
import fc from 'fast-check';
import { BatchPoster } from '../../functions/aws/batch-poster.js';
import { createClients } from '../../functions/aws/clients.js';
import { escapeForQueue } from '../../functions/aws/queue-sender.js';
import {
  errorReply,
  startProxy,
  type Proxy,
  type ProxiedRequest,
  type Reply,
} from '../functions/support/proxy.js';

type Answer = (request: ProxiedRequest) => Reply | 'hang up';

const ENTRIES = [{ Id: '0', MessageBody: '{}', MessageGroupId: 'g' }];
const HOUR = 3_600_000;
const json = (value: object): Reply => ({
  status: 200,
  headers: {},
  body: Buffer.from(JSON.stringify(value)),
});
const accept = () => json({ Successful: [{ Id: '0' }] });
const refuse = (status: number, code: string) => (request) => errorReply(request, status, code);

let server: Proxy;
let queueUrl: string;
let seen: ProxiedRequest[];
let answer: Answer;

beforeAll(async () => {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  server = await startProxy('', async (request) => (seen.push(request), answer(request)));
  queueUrl = `${server.endpoint}/000000000000/queue`;
});
afterAll(() => server.stop());

const WAYS = {
  sdk: (sqs: SQSClient) => (Entries) =>
    sqs.send(new SendMessageBatchCommand({ QueueUrl: queueUrl, Entries })),
  poster: (sqs: SQSClient) => {
    const poster = new BatchPoster(sqs, queueUrl);
    return (entries) => poster.post(entries);
  },
};

function connect(credentials = { accessKeyId: 'key', secretAccessKey: 'secret', sessionToken: 'token' }) {
  seen = [];
  return createClients({ endpoint: server.endpoint, region: 'eu-west-1', credentials }).sqs;
}

/** Runs a scenario each way, on a client of its own, and gives the result that they must share. */
async function bothWays<T>(scenario: (way: (typeof WAYS)['poster']) => Promise<T>): Promise<T> {
  const expected = await scenario(WAYS.sdk);
  expect(await scenario(WAYS.poster)).toEqual(expected);
  return expected;
}

const signingTime = ({ headers }: ProxiedRequest) =>
  Date.parse(String(headers['x-amz-date']).replace(/(....)(..)(..T..)(..)/, '$1-$2-$3:$4:'));

/** The signature that the SDK, with none of our settings, gives to what arrived. */
async function signatureFor(sqs: SQSClient, request: ProxiedRequest) {
  const names = /SignedHeaders=([^,]+)/.exec(request.headers.authorization!)![1].split(';');
  const headers = Object.fromEntries(names.map((name) => [name, String(request.headers[name])]));
  const unsigned = { method: 'POST', protocol: 'http:', hostname: '', path: '/', headers };
  const signer = await new SQSClient({
    region: 'eu-west-1',
    credentials: sqs.config.credentials,
  }).config.signer();
  return (await signer.sign(unsigned, { signingDate: new Date(signingTime(request)) })).headers.authorization;
}

test("its requests equal the SDK's, in parsed body and in headers, and are signed as the SDK signs", async () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...'"\\\n\0é\uffff') }),
  );
  const message = fc.oneof(text, fc.jsonValue()).map((value) => escapeForQueue(JSON.stringify(value)));
  const batches = fc.sample(fc.array(fc.oneof(message, text), { minLength: 1, maxLength: 10 }), {
    seed: 18,
    numRuns: 100,
  });
  const lambda = { AWS_LAMBDA_FUNCTION_NAME: 'normalize', _X_AMZN_TRACE_ID: 'Root=1-abc' };
  Object.assign(process.env, lambda);
  const sqs = connect();
  const ways = [WAYS.sdk(sqs), WAYS.poster(sqs)];
  answer = accept;

  for (const bodies of [...batches, [`"${'é"'.repeat(300_000)}"`]]) {
    for (const send of ways) {
      await send(bodies.map((MessageBody, id) => ({ Id: `${id}`, MessageBody, MessageGroupId: 'g' })));
    }
    const [theirs, ours] = await Promise.all(
      seen.slice(-2).map(async (request) => {
        expect(request.headers).toMatchObject({
          authorization: await signatureFor(sqs, request),
          'content-length': `${request.body.length}`,
          'x-amz-content-sha256': createHash('sha256').update(request.body).digest('hex'),
        });
        expect(Math.abs(signingTime(request) - Date.now())).toBeLessThan(60_000);
        const headers = {
          ...request.headers,
          authorization: request.headers.authorization!.replace(/Signature=.*|\/\d{8}\//g, ''),
          'amz-sdk-invocation-id': String(request.headers['amz-sdk-invocation-id']).replace(/\w/g, 'x'),
          'x-amz-date': 'checked above',
        };
        return { headers, input: JSON.parse(request.body.toString()) };
      }),
    );
    expect(ours).toEqual(theirs);
    expect(ours.headers).toMatchObject({ 'x-amzn-trace-id': 'Root=1-abc', 'x-amz-security-token': 'token' });
  }
  for (const name of Object.keys(lambda)) delete process.env[name];
  expect(new Set(seen.map(({ headers }) => headers['amz-sdk-invocation-id'])).size).toBe(2 * 101);
});

test.each<[string, Answer[], number, string?]>([
  ['a server error', [refuse(500, 'InternalError')], 2],
  ['throttling', [refuse(400, 'RequestThrottled')], 2],
  ['a connection that is closed', [() => 'hang up'], 2],
  ['a reply that is cut', [() => ({ ...accept(), breaks: { after: 5, how: 'cut' } })], 2],
  ['an outage', Array(9).fill(refuse(503, 'ServiceUnavailable')), 5, 'ServiceUnavailable'],
  ['a missing queue', [refuse(400, 'QueueDoesNotExist')], 1, 'QueueDoesNotExist'],
  ['a denial', [refuse(403, 'AccessDenied')], 1, 'AccessDenied'],
  ['a reply that is no JSON', [() => ({ ...accept(), body: Buffer.from('<html>') })], 1, 'SyntaxError'],
  ['failed entries', [() => json({ Failed: [{ Id: '0', Code: 'InternalError', SenderFault: false }] })], 1],
])('it meets %s as the SDK does', async (_, answers, tries, errorName = undefined) => {
  const outcome = await bothWays(async (way) => {
    const send = way(connect());
    answer = (request) => (answers[seen.length - 1] ?? accept)(request);
    const ended = await send(ENTRIES).then(
      ({ Successful, Failed }) => ({ Successful, Failed, errorName: undefined }),
      (error) => ({
        errorName: error.name,
        named: error.message.startsWith(`SendMessageBatch on ${queueUrl}`),
      }),
    );
    return { ...ended, tries: seen.map(({ headers }) => headers['amz-sdk-request']) };
  });
  expect(outcome.tries).toHaveLength(tries);
  expect(outcome).toMatchObject(errorName ? { errorName, named: true } : { errorName });
});

test('a skewed clock is corrected, for the batches under way and for later ones', async () => {
  answer = (request) => {
    const now = Date.now() + HOUR;
    const isSkewed = Math.abs(signingTime(request) - now) > HOUR / 12;
    const reply = isSkewed ? errorReply(request, 403, 'InvalidSignatureException') : accept();
    return { ...reply, headers: { ...reply.headers, date: new Date(now).toUTCString() } };
  };
  const sqs = connect();
  const send = WAYS.poster(sqs);
  const replies = await Promise.all(Array.from({ length: 16 }, () => send(ENTRIES)));
  expect(replies.map(({ Successful }) => Successful!.length)).toEqual(Array(16).fill(1));
  seen = [];
  await send(ENTRIES);
  expect(seen).toHaveLength(1);
});

test('credentials are renewed when they run out, and when SQS says that they have', async () => {
  const keys = await bothWays(async (way) => {
    let issued = 0;
    let current;
    const provider = async () => (current ??= { accessKeyId: `key${++issued}`, secretAccessKey: 'secret' });
    const send = way(
      connect(Object.assign(provider, { memoized: true, invalidate: () => (current = undefined) })),
    );
    answer = (request) => (seen.length === 3 ? errorReply(request, 403, 'ExpiredToken') : accept());
    await send(ENTRIES);
    current = undefined;
    await send(ENTRIES);
    await send(ENTRIES);
    return seen.map(({ headers }) => /key\d/.exec(headers.authorization!)![0]);
  });
  expect(keys).toEqual(['key1', 'key2', 'key2', 'key3']);
});

test("successes earn back the client's allowance of retries", async () => {
  const sqs = connect();
  const strategy = await sqs.config.retryStrategy();
  const send = WAYS.poster(sqs);
  answer = accept;
  await send(ENTRIES);
  strategy.capacity = 0;
  for (let batch = 0; batch < 3; batch++) await send(ENTRIES);
  expect(strategy.getCapacity()).toBe(3);
});
