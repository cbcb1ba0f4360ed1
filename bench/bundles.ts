import { buildSync } from 'esbuild';
import { ENVIRONMENT } from '../functions/settings.js';
import { bundleFunction, NODE_BUNDLE } from '../infra/bundle.js';
import { loadConfig } from '../infra/config-loader.js';
import { figure, inTurn, measure, megabytes, projectPath, scratchPath, target } from './workshop.js';

const CLIENTS = `
  import { S3Client } from '@aws-sdk/client-s3';
  import { SQSClient } from '@aws-sdk/client-sqs';
  export const clients = [new S3Client({}), new SQSClient({})];`;

/** Loading makes the clients, and sends nothing. */
const env = {
  ...Object.fromEntries(Object.values(ENVIRONMENT).map((name) => [name, '{}'])),
  AWS_REGION: 'us-east-1',
  AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
  AWS_ACCESS_KEY_ID: 'unused',
  AWS_SECRET_ACCESS_KEY: 'unused',
  AWS_EC2_METADATA_DISABLED: 'true',
};

function loadMilliseconds(bundle: string): number {
  const program = `const start = performance.now(); await import(${JSON.stringify(bundle)}); console.error('loaded', performance.now() - start);`;
  return Number(/loaded (\S+)/.exec(measure(['--input-type=module', '-e', program], { env }).stderr)![1]);
}

export function bundles(): void {
  const names = ['intake', 'normalize'] as const;
  const files = ['clients', ...names].map((name) => scratchPath(`${name}/index.mjs`));
  buildSync({
    ...NODE_BUNDLE,
    stdin: { contents: CLIENTS, resolveDir: projectPath('') },
    mainFields: ['module', 'main'],
    outfile: files[0]!,
  });
  for (const name of names)
    bundleFunction(name, loadConfig(projectPath('oneshape.config.ts')), scratchPath(name));

  const [baseline, ...times] = inTurn(
    files.map((file) => () => loadMilliseconds(file)),
    15,
  ) as [number, ...number[]];
  figure(
    'The two SDK clients alone',
    `${(megabytes(files[0]!) * 1000).toFixed(0)} kB, loads in ${baseline.toFixed(0)} ms`,
  );
  names.forEach((name, i) => {
    target(`${name}: size`, megabytes(files[i + 1]!) * 1000, ' kB', { most: 1000 });
    target(`${name}: load time, over the clients'`, times[i]! / baseline, '×', { most: 1.5 });
  });
}
