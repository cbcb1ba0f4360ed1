import type { Deployment } from '../../infra/outputs.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { LOCAL_CREDENTIALS } from '../clients.js';
import { paint, printable, say, shellWord } from '../terminal.js';
import type { Consumer } from './consumers.js';
import type { DropFile } from './drop-folder.js';

/** What `--json` prints. */
export function readyLine({ endpoint, dropBucket, stateBucket, subscriptions }: Deployment): string {
  const queues = Object.entries(subscriptions).map(([name, { queueUrl }]) => [name, queueUrl]);
  return `${JSON.stringify({ endpoint, dropBucket, stateBucket, queues: Object.fromEntries(queues) })}\n`;
}

/** Says where the stack is, with commands to paste into another terminal. */
export function showWelcome(
  deployment: Deployment,
  pipeline: Pipeline,
  files: DropFile[],
  consumers: Consumer[],
): void {
  const { path, key } = files.find(({ isDrop }) => isDrop) ?? sampleDrop(pipeline);
  say(paint('bold', `The local stack is ready at ${deployment.endpoint}. Ctrl-C stops it.`));
  say('Drop a file:');
  say(awsCommand(deployment, ['s3', 'cp', path, `s3://${deployment.dropBucket}/${key}`]));
  for (const [name, { queueUrl }] of Object.entries(deployment.subscriptions)) {
    if (consumers.some(({ subscription }) => subscription === name)) continue;
    say(`Read what ${name} was sent:`);
    say(awsCommand(deployment, ['sqs', 'receive-message', '--queue-url', queueUrl]));
  }
}

/** A file for the first feed, in the folder where its first pattern starts. */
function sampleDrop({ feeds }: Pipeline): { path: string; key: string } {
  const folder = /^[^*?[{(!]*\//.exec(feeds[0]?.match[0] ?? '')?.[0] ?? '';
  return { path: 'drop.json', key: `${folder}drop.json` };
}

function awsCommand({ endpoint, region }: Deployment, words: string[]): string {
  const { accessKeyId, secretAccessKey } = LOCAL_CREDENTIALS;
  const command = ['aws', ...words, '--endpoint-url', endpoint!, '--region', region].map(shellWord).join(' ');
  return `  AWS_ACCESS_KEY_ID=${accessKeyId} AWS_SECRET_ACCESS_KEY=${secretAccessKey} ${printable(command)}`;
}
