import { Group, ManagedPolicy, User, type IGrantable } from 'aws-cdk-lib/aws-iam';
import { STATE_FOLDERS } from '../functions/settings.js';
import * as grants from './grants.js';

const REDRIVE_ACTIONS = [
  'sqs:StartMessageMoveTask',
  'sqs:ListMessageMoveTasks',
  // SQS moves the messages with the caller's own rights.
  'sqs:ReceiveMessage',
  'sqs:DeleteMessage',
];

/** What every operating command needs. It cannot change a drop, or read or send a subscription's messages. */
export function grantOperate(grantee: IGrantable, resources: grants.Resources): void {
  const { dropBucket, dropPrefix, stateBucket, intake, parts, subscriptions } = resources;
  const folders = STATE_FOLDERS;
  const { grant, objectsUnder } = grants;
  const holder = holderFor(grantee);

  grant(holder, ['s3:ListBucket', 's3:ListBucketVersions'], [dropBucket.bucketArn, stateBucket.bucketArn]);
  grant(holder, ['s3:GetObject', 's3:GetObjectVersion'], objectsUnder(dropBucket, [dropPrefix]));
  grants.grantKeys(grantee, grants.KEY_ACTIONS.read, [dropBucket.encryptionKey]);

  const erasable = [folders.rejects, folders.manifests, folders.markers, folders.resends];
  grant(holder, ['s3:GetObject'], objectsUnder(stateBucket, [folders.receipts, ...erasable]));
  grant(holder, ['s3:PutObject'], objectsUnder(stateBucket, [folders.receipts, folders.resends]));
  grant(
    holder,
    ['s3:DeleteObject', 's3:DeleteObjectVersion'],
    objectsUnder(stateBucket, [folders.parts, folders.records, ...erasable]),
  );
  // A receipt stays, but its earlier versions may quote a record.
  grant(holder, ['s3:DeleteObjectVersion'], objectsUnder(stateBucket, [folders.receipts]));
  // The pipeline's own queues have this key too.
  grants.grantKeys(grantee, grants.KEY_ACTIONS.write, [stateBucket.encryptionKey]);

  const steps = [intake, parts];
  const look = 'sqs:GetQueueAttributes';
  grant(holder, [look, 'sqs:SendMessage'], grants.arnsOf(steps.map(({ queue }) => queue)));
  grant(
    holder,
    [look, ...REDRIVE_ACTIONS],
    grants.arnsOf(steps.map(({ deadLetterQueue }) => deadLetterQueue)),
  );

  const watched = subscriptions.flatMap(({ queue, deadLetterQueue }) =>
    [queue, deadLetterQueue ?? []].flat(),
  );
  for (const arns of grants.byPolicy(grants.arnsOf(watched))) grant(holderFor(grantee), [look], arns);
}

/**
 * The CDK spreads a role's statements over as many policies as they need. It does not do so for a user
 * or a group, whose own policies have room for only 2,048 and 5,120 characters.
 */
function holderFor(grantee: IGrantable): IGrantable {
  if (!(grantee instanceof User || grantee instanceof Group)) return grantee;
  const count = grantee.node.children.filter(({ node }) => node.id.startsWith('OneshapeOperate')).length;
  const attachment = grantee instanceof User ? { users: [grantee] } : { groups: [grantee] };
  return new ManagedPolicy(grantee, `OneshapeOperate${count + 1}`, attachment);
}
