// The program in a local function's process. Like Lambda's runtime, it loads a handler and feeds it events.
import { randomUUID } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import type { SQSBatchResponse, SQSEvent } from 'aws-lambda';

export interface Invocation {
  event: SQSEvent;
  deadline: number;
}

type Handler = (event: SQSEvent, context: object) => Promise<Partial<SQSBatchResponse> | null | undefined>;

const [file, exportName] = process.argv.slice(2) as [string, string];
const loading = import(pathToFileURL(file).href) as Promise<Record<string, Handler>>;

async function invoke({ event, deadline }: Invocation): Promise<void> {
  const handler = (await loading)[exportName];
  if (typeof handler !== 'function') throw new Error(`The module exports no function \`${exportName}\`.`);
  const response = await handler(event, {
    awsRequestId: randomUUID(),
    functionName: process.env.AWS_LAMBDA_FUNCTION_NAME,
    memoryLimitInMB: process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    getRemainingTimeInMillis: () => Math.max(0, deadline - Date.now()),
  });
  process.send!({ batchItemFailures: response?.batchItemFailures ?? [] });
}

process.on('message', (invocation: Invocation) => void invoke(invocation));
// Node's own report would quote the line of source, and a minified bundle is one line.
process.on('uncaughtException', (error: unknown) => {
  process.stderr.write(`${String(error)}\n`, () => process.exit(1));
});
process.on('disconnect', () => process.exit());
// Ctrl-C reaches every process of the terminal. The stack that started this one ends it.
process.on('SIGINT', () => {});
