import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { LOCAL_CREDENTIALS } from '../../cli/clients.js';
import { takeMessages } from '../../cli/local/queues.js';
import { startLocalStack, type LocalStack } from '../../cli/local/stack.js';
import { collect } from '../../functions/concurrency.js';

const CONFIG = fileURLToPath(new URL('../../examples/iam-policies.ts', import.meta.url));
const KEY = 'policies/day=1/café + more.ndjson.gz';
const POLICIES = 1614;
const LIST_FIELDS = ['Action', 'NotAction', 'Resource', 'NotResource'] as const;

type Conditions = Record<string, Record<string, unknown>>;
type Statement = Partial<Record<(typeof LIST_FIELDS)[number], unknown>> & { Condition?: Conditions | null };
interface Policy {
  PolicyName: string;
  Statement: Statement | Statement[];
}

/** Sends AWS's managed policies through the local stack, and holds each message against its source. */
export async function checkPipeline(corpusFolder: string): Promise<string> {
  const drop = readFileSync(join(corpusFolder, 'aws-managed-policies.ndjson.gz'));
  const lines = gunzipSync(drop).toString().trim().split('\n');
  const sources = new Map(
    lines.map((line) => JSON.parse(line) as Policy).map((policy) => [policy.PolicyName, policy]),
  );

  const stack = await startLocalStack({ config: CONFIG });
  const messages = await deliver(stack, drop).finally(() => stack.stop());

  assert.equal(messages.length, POLICIES);
  for (const message of messages) {
    const { source, data } = JSON.parse(message) as { source: string; data: Policy };
    assert.equal(decodeURIComponent(source), `s3://${stack.deployment.dropBucket}/${KEY}`);
    const original = sources.get(data.PolicyName);
    assert.ok(original, `${data.PolicyName} is not in the source, or came twice`);
    sources.delete(data.PolicyName);
    assert.deepEqual(
      (data.Statement as Statement[]).map((statement) => listsOf(statement, (value) => value)),
      [original.Statement]
        .flat()
        .map((statement) => listsOf(statement, (value) => [value].flat().map(String))),
    );
  }
  return `${POLICIES} policies came through the local stack, with every list equal to the source's`;
}

async function deliver(stack: LocalStack, drop: Buffer): Promise<string[]> {
  const { region, dropBucket, subscriptions } = stack.deployment;
  // A client with the SDK's own defaults, as a partner would have.
  const s3 = new S3Client({ endpoint: stack.endpoint, region, credentials: LOCAL_CREDENTIALS });
  await s3.send(new PutObjectCommand({ Bucket: dropBucket, Key: KEY, Body: drop }));
  await stack.idle();
  return collect(takeMessages(stack.sqs, subscriptions.clean!.queueUrl));
}

/** A statement's actions, resources and condition values, by their paths. */
function listsOf(statement: Statement, read: (value: unknown) => unknown): Map<string, unknown> {
  const lists = new Map<string, unknown>();
  for (const field of LIST_FIELDS) if (statement[field]) lists.set(field, read(statement[field]));
  for (const [operator, values] of Object.entries(statement.Condition ?? {})) {
    for (const [key, value] of Object.entries(values)) lists.set(`${operator} ${key}`, read(value));
  }
  return lists;
}
