import { createHash } from 'node:crypto';

// A pipeline's stack outputs, written and read. Commands read them, so this file must not load the CDK.

/** What `cdk deploy --outputs-file` writes: outputs by key, by stack. */
export type OutputsFile = Record<string, Record<string, string>>;

interface QueueUrls {
  queueUrl: string;
  deadLetterQueueUrl: string;
}

/** Where a running pipeline's resources are. */
export interface Deployment {
  /** The stack's name and the construct's, such as `Oneshape/Pipeline`. */
  name: string;
  region: string;
  /** Only the local stack has one. */
  endpoint: string | undefined;
  dropBucket: string;
  dropPrefix: string;
  stateBucket: string;
  /** Of the config as it was deployed. */
  configHash: string;
  /** The pipeline's globs of keys that are no drops. */
  ignore: readonly string[];
  intake: QueueUrls;
  parts: QueueUrls;
  /** A queue that the user brought may have no dead-letter queue. */
  subscriptions: Record<string, { queueUrl: string; deadLetterQueueUrl: string | undefined }>;
}

/** What is not a plain name or URL. It is one JSON output, since an output may not be empty. */
interface Summary {
  format: 1;
  region: string;
  dropPrefix: string;
  configHash: string;
  subscriptions: string[];
  /** Left out where there are none. */
  ignore?: readonly string[];
}

/** The end of the key by which a pipeline is found among a stack's outputs. */
const SUMMARY_KEY = 'OneshapeSummary';
/** The key under which the local stack gives its address. */
export const ENDPOINT_KEY = 'OneshapeEndpoint';

/** The outputs of the construct at `path` within its stack. */
export function toOutputs(
  path: string[],
  deployment: Omit<Deployment, 'name' | 'endpoint'>,
): Record<string, string> {
  const { region, dropPrefix, configHash, ignore, intake, parts, subscriptions } = deployment;
  const summary: Summary = {
    format: 1,
    region,
    dropPrefix,
    configHash,
    subscriptions: Object.keys(subscriptions),
    ...(ignore.length > 0 && { ignore }),
  };
  const outputs: Record<string, string> = {
    [SUMMARY_KEY]: JSON.stringify(summary),
    DropBucket: deployment.dropBucket,
    StateBucket: deployment.stateBucket,
    IntakeQueue: intake.queueUrl,
    IntakeDeadLetterQueue: intake.deadLetterQueueUrl,
    PartsQueue: parts.queueUrl,
    PartsDeadLetterQueue: parts.deadLetterQueueUrl,
  };
  for (const [name, { queueUrl, deadLetterQueueUrl }] of Object.entries(subscriptions)) {
    outputs[`Queue${keyFor(name)}`] = queueUrl;
    if (deadLetterQueueUrl) outputs[`DeadLetterQueue${keyFor(name)}`] = deadLetterQueueUrl;
  }
  const start = path.map(keyFor).join('');
  return Object.fromEntries(Object.entries(outputs).map(([key, value]) => [start + key, value]));
}

/** Every pipeline in an outputs file. Throws if one's outputs are incomplete or of another format. */
export function fromOutputs(file: OutputsFile): Deployment[] {
  return Object.entries(file).flatMap(([stack, outputs]) =>
    Object.keys(outputs)
      .filter((key) => key.endsWith(SUMMARY_KEY))
      .map((key) => readDeployment(stack, key.slice(0, -SUMMARY_KEY.length), outputs)),
  );
}

function readDeployment(stack: string, start: string, outputs: Record<string, string>): Deployment {
  const required = (key: string): string => {
    const value = outputs[start + key];
    if (typeof value !== 'string') throw new Error(`stack ${stack} has no output ${start}${key}`);
    return value;
  };
  const summary = JSON.parse(required(SUMMARY_KEY)) as Summary;
  if (summary.format !== 1) throw new Error(`stack ${stack} was deployed by another version of oneshape`);

  return {
    name: `${stack}/${start}`,
    region: summary.region,
    endpoint: outputs[ENDPOINT_KEY],
    dropBucket: required('DropBucket'),
    dropPrefix: summary.dropPrefix,
    stateBucket: required('StateBucket'),
    configHash: summary.configHash,
    ignore: summary.ignore ?? [],
    intake: { queueUrl: required('IntakeQueue'), deadLetterQueueUrl: required('IntakeDeadLetterQueue') },
    parts: { queueUrl: required('PartsQueue'), deadLetterQueueUrl: required('PartsDeadLetterQueue') },
    subscriptions: Object.fromEntries(
      summary.subscriptions.map((name) => [
        name,
        {
          queueUrl: required(`Queue${keyFor(name)}`),
          deadLetterQueueUrl: outputs[`${start}DeadLetterQueue${keyFor(name)}`],
        },
      ]),
    ),
  };
}

/** Keys hold only letters and digits. A name that loses others gains a hash, so `a-b` and `a_b` differ. */
function keyFor(name: string): string {
  const kept = name.replace(/[^A-Za-z0-9]/g, '');
  const hash = kept === name ? '' : createHash('sha256').update(name).digest('hex').slice(0, 6);
  return kept.charAt(0).toUpperCase() + kept.slice(1) + hash;
}
