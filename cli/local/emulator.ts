import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import type * as Fauxqs from 'fauxqs';
import { NODE_BUNDLE, ownModule } from '../../infra/bundle.js';
import { messageOf } from '../../shared/errors.js';
import { describeRequest, type ObservedRequest } from './requests.js';

export interface Emulator {
  endpoint: string;
  stop(): Promise<void>;
}

interface EmulatorOptions {
  port: number;
  workFolder: string;
  onRequest: ((request: ObservedRequest) => void) | undefined;
}

/** Serves S3 and SQS from memory, to this machine only. */
export async function startEmulator({ port, workFolder, onRequest }: EmulatorOptions): Promise<Emulator> {
  const { buildApp } = await loadFauxqs(workFolder);
  const app = buildApp({ logger: false });

  // A parser that reads the stream itself escapes the emulator's limit of 11 MiB a request.
  app.addContentTypeParser('*', (_request: unknown, body: NodeJS.ReadableStream) => buffer(body));
  // The emulator has no authentication and welcomes every origin, so any web page could read it.
  app.addHook('onRequest', async (request, reply) => {
    if (request.headers.origin !== undefined) await reply.status(403).send('Not open to browsers.');
  });
  // With neither a type nor a length above 0, as the AWS CLI sends an empty file, no parser is run.
  app.addHook('preHandler', (request, _reply, done) => {
    if (request.method === 'PUT') request.body ??= Buffer.alloc(0);
    done();
  });
  if (onRequest) {
    app.addHook('onSend', (request, reply, _payload, done) => {
      onRequest(describeRequest(request, reply.statusCode));
      done();
    });
  }

  try {
    const endpoint = await app.listen({ port, host: '127.0.0.1' });
    return { endpoint, stop: () => app.close() };
  } catch (error) {
    const inUse = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const problem = inUse ? 'is in use' : `cannot be used (${messageOf(error)})`;
    throw new Error(`Port ${port} ${problem}. Give --port another, or leave it out to take a free one.`, {
      cause: error,
    });
  }
}

/** fauxqs imports `node:sqlite`, which Node 20 lacks, for persistence alone. A bundle can do without it. */
async function loadFauxqs(workFolder: string): Promise<typeof Fauxqs> {
  const noSqlite = join(workFolder, 'no-sqlite.mjs');
  const outfile = join(workFolder, 'fauxqs.mjs');
  writeFileSync(noSqlite, 'export const DatabaseSync = undefined;');
  await build({
    ...NODE_BUNDLE,
    stdin: { contents: "export { buildApp } from 'fauxqs';", resolveDir: ownModule('cli/local') },
    alias: { 'node:sqlite': noSqlite },
    outfile,
  });
  return (await import(pathToFileURL(outfile).href)) as typeof Fauxqs;
}
