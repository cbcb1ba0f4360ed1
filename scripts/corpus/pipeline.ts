import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { LOCAL_CREDENTIALS } from '../../cli/clients.js';
import { takeMessages } from '../../cli/local/queues.js';
import { startLocalStack, type LocalStack } from '../../cli/local/stack.js';
import type policies from '../../examples/iam-policies.js';
import { collect } from '../../functions/concurrency.js';
import type { Infer } from '../../shared/index.js';

const CONFIG = fileURLToPath(new URL('../../examples/iam-policies.ts', import.meta.url));
const KEY = 'policies/day=1/café + more.ndjson.gz';
const POLICIES = 1614;

/** A statement's lists: each one's name in the feed, and in the source. */
const LISTS = {
  actions: 'Action',
  notActions: 'NotAction',
  resources: 'Resource',
  notResources: 'NotResource',
};

type Statement = Record<string, unknown>;
interface SourcePolicy {
  PolicyName: string;
  Statement: Statement | Statement[];
}

/** Sends AWS's managed policies through the local stack, and holds each message against its source. */
export async function checkPipeline(corpusFolder: string): Promise<string> {
  const drop = readFileSync(join(corpusFolder, 'aws-managed-policies.ndjson.gz'));
  const lines = gunzipSync(drop).toString().trim().split('\n');
  const sources = new Map(
    lines.map((line) => JSON.parse(line) as SourcePolicy).map((policy) => [policy.PolicyName, policy]),
  );

  const stack = await startLocalStack({ config: CONFIG });
  const messages = await deliver(stack, drop).finally(() => stack.stop());

  assert.equal(messages.length, POLICIES);
  for (const message of messages) {
    const { source, data } = JSON.parse(message) as { source: string; data: Infer<typeof policies> };
    assert.equal(decodeURIComponent(source), `s3://${stack.deployment.dropBucket}/${KEY}`);
    const original = sources.get(data.name);
    assert.ok(original, `${data.name} is not in the source, or came twice`);
    sources.delete(data.name);
    assert.equal(data.statements.length, [original.Statement].flat().length);
    [original.Statement]
      .flat()
      .forEach((statement, index) => checkStatement(data.statements[index]!, statement));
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

function checkStatement(clean: Statement, source: Statement): void {
  for (const [name, sourceName] of Object.entries(LISTS)) {
    assert.deepEqual(clean[name], sourceName in source ? asTexts(source[sourceName]) : null);
  }
  const conditions = mapValues(source.Condition ?? {}, (tests) => mapValues(tests, asTexts));
  assert.deepEqual(clean.conditions, conditions);
}

function asTexts(value: unknown): string[] {
  return [value].flat().map(String);
}

function mapValues(object: unknown, map: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(object as object).map(([key, value]) => [key, map(value)]));
}
