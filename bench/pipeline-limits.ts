import { startLocalStack } from '../cli/local/stack.js';
import { Bucket } from '../functions/aws/bucket.js';
import { identifyDrop } from '../functions/drop.js';
import { readReceipt } from '../functions/state/receipts.js';
import { writeConfig } from '../harness/scratch.js';
import { figure } from './workshop.js';

const list = (count: number, item: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => item(n)).join();

interface Case {
  /** By key. The last is the drop. */
  uploads(): Record<string, string>;
  clean: number;
  rejected: number;
}

const CASES: Record<string, Case> = {
  references: {
    uploads: () => ({ 'linked/rejects': `{"items":[${list(900_000, () => '{"$ref":"no"}')}]}` }),
    clean: 0,
    rejected: 900_000,
  },
  document: {
    uploads: () => ({
      'linked/whole': `{"one":{"n":1},"items":[${list(200_000, (n) => `{"n":${n},"unused":[${'[1],'.repeat(75)}1]}`)}]}`,
    }),
    clean: 200_000,
    rejected: 0,
  },
  rows: {
    uploads: () => ({
      'lookups/rows.json': `[${list(2_600_000, (n) => `{"id":${n},"name":"a"}`)}]`,
      'rows/a': '0',
    }),
    clean: 1,
    rejected: 0,
  },
  keys: {
    uploads: () => ({ 'lookups/keys.json': `{${list(5_000_000, (n) => `"${n}":{}`)}}`, 'keys/a': '0' }),
    clean: 1,
    rejected: 0,
  },
  record: {
    uploads: () => ({ 'any/record': `{"a":[${list(5_500_000, () => '{}')}]}` }),
    clean: 1,
    rejected: 0,
  },
};

const CONFIG = `
  export default definePipeline({
    feeds: [
      defineFeed({ name: 'linked', records: 'items', references: { key: '$ref' }, record: c.object({ n: c.int() }) }),
      defineFeed({ name: 'rows', record: c.lookup('rows.json', c.json(), { key: 'id' }) }),
      defineFeed({ name: 'keys', record: c.lookup('keys.json', c.json()) }),
      defineFeed({ name: 'any', record: c.json() }),
    ],
    subscriptions: { clean: { pack: true } },
  });`;

/** Takes drops and lookup tables near the stated limits through the local stack, with the default memory and timeouts. */
export async function pipelineLimits(): Promise<void> {
  let troubles = 0;
  const stack = await startLocalStack({
    config: writeConfig(CONFIG),
    concurrency: 1,
    onLog: (_, line) => void (/process ended|timed out|"Fault"/.test(line) && troubles++),
  });
  try {
    const drops = new Bucket(stack.s3, stack.deployment.dropBucket);
    const state = new Bucket(stack.s3, stack.deployment.stateBucket);
    for (const [name, { uploads, clean, rejected }] of Object.entries(CASES)) {
      const files = Object.entries(uploads());
      const started = performance.now();
      troubles = 0;
      for (const [key, text] of files) await drops.write(key, Buffer.from(text));
      await stack.idle();

      const [key] = files.at(-1)!;
      const receipt = await readReceipt(
        state,
        identifyDrop({ bucket: drops.name, key, ...(await drops.head(key))! }).id,
      );
      const mebibytes = (files[0]![1].length / 2 ** 20).toFixed(1);
      const seconds = Math.round((performance.now() - started) / 1000);
      figure(
        `${name}, ${mebibytes} MiB`,
        `${receipt?.clean} clean, ${receipt?.rejected} rejected, ${troubles} failed tries, ${seconds} s`,
      );
      if (receipt?.clean !== clean || receipt.rejected !== rejected) process.exitCode = 1;
    }
  } finally {
    await stack.stop();
  }
}
