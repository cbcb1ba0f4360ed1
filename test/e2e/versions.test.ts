import { SendMessageCommand } from '@aws-sdk/client-sqs';
import type { ObservedRequest } from '../../cli/local/requests.js';
import { startLocalStack, type LocalStack } from '../../cli/local/stack.js';
import { eventsIn, s3Event } from '../functions/support/events.js';
import {
  errorReply,
  startProxy,
  type Proxy,
  type ProxiedRequest,
  type Reply,
} from '../functions/support/proxy.js';
import { accessesOf, deniedRequests } from './support/iam.js';
import { drain, receipts, rejects, writeConfig } from './support/stack.js';

// The emulator keeps no versions, so the proxy plays a versioned drop bucket.
const VERSIONS = new Map([
  ['old+/=', '{"n":1}\n{"n":"x"}'],
  ['same-bytes', '{"n":1}\n{"n":"x"}'],
  ['new', '{"n":2}'],
]);

const reads: ObservedRequest[] = [];
let stack: LocalStack;
let proxy: Proxy;

function serveVersion(request: ProxiedRequest & { service: 's3' }): Reply {
  reads.push(request);
  const version = request.query.versionId ?? 'new';
  const text = VERSIONS.get(version);
  if (text === undefined) return errorReply(request, 404, 'NoSuchVersion');
  const from = Number(/\d+/.exec(request.headers.range ?? '') ?? 0);
  const headers = {
    'x-amz-version-id': version,
    etag: `"etag-${text.length}"`,
    'last-modified': 'Thu, 01 Jan 2026 00:00:00 GMT',
    'content-range': `bytes ${from}-${text.length - 1}/${text.length}`,
  };
  const isFirstGet = request === reads.find(({ operation }) => operation === 'GetObject');
  const breaks = isFirstGet ? ({ after: 3, how: 'cut' } as const) : undefined;
  return { status: from ? 206 : 200, headers, body: Buffer.from(text.slice(from)), breaks };
}

beforeAll(async () => {
  stack = await startLocalStack({
    config: writeConfig(`export default defineFeed({ name: 'items', record: c.object({ n: c.int() }) });`),
    functionEndpoint: async (emulator) => {
      proxy = await startProxy(emulator, async (request, forward) =>
        request.service === 's3' && request.bucket === stack.deployment.dropBucket
          ? serveVersion(request)
          : forward(),
      );
      return proxy.endpoint;
    },
  });
});
afterAll(async () => {
  await stack.stop();
  await proxy.stop();
});

async function announce(versionId: string | undefined) {
  const MessageBody = s3Event({ bucket: stack.deployment.dropBucket, key: 'items/a.json', versionId });
  await stack.sqs.send(new SendMessageCommand({ QueueUrl: stack.deployment.intake.queueUrl, MessageBody }));
  await stack.idle();
  const events = eventsIn<{ n: number }>(await drain(stack, stack.deployment.subscriptions.clean.queueUrl));
  return { events, receipt: (await receipts(stack)).find(({ drop }) => drop.versionId === versionId)! };
}

test("every read of a drop asks for its event's version, which intake's role allows", async () => {
  const { events, receipt } = await announce('old+/=');
  expect(events).toMatchObject([{ data: { n: 1 } }]);
  expect(await rejects(stack, receipt)).toMatchObject([{ version: 'old+/=' }]);
  expect(reads).toMatchObject(
    ['HeadObject', 'GetObject', 'GetObject'].map((operation) => ({
      operation,
      query: { versionId: 'old+/=' },
    })),
  );
  expect(new Set(reads.flatMap(accessesOf).map(({ action }) => action))).toEqual(
    new Set(['s3:GetObjectVersion']),
  );
  expect(deniedRequests(stack.template, reads)).toEqual([]);
});

test('another version is another drop, even with the same bytes and time', async () => {
  await announce('old+/=');
  expect((await announce('same-bytes')).events).toHaveLength(1);
});

test("an event with no version takes the one in S3's reply", async () => {
  expect((await announce(undefined)).events).toMatchObject([{ data: { n: 2 } }]);
  expect(await announce('new')).toMatchObject({ events: [], receipt: { clean: 1 } });
});

test('a version that was deleted gets a receipt that says so', async () => {
  const { events, receipt } = await announce('purged');
  expect(events).toEqual([]);
  expect(await rejects(stack, receipt)).toMatchObject([
    { version: 'purged', issues: [{ code: 'unavailable', message: expect.stringContaining('deleted') }] },
  ]);
});
