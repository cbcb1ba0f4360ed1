import type { IGrantable } from 'aws-cdk-lib/aws-iam';
import { STATE_FOLDERS } from '../functions/settings.js';
import * as grants from './grants.js';

export function grantIntake(intake: IGrantable, resources: grants.Resources): void {
  const { dropBucket, dropPrefix, stateBucket } = resources;
  const { parts, lookups, manifests, markers, rejects, receipts } = STATE_FOLDERS;
  grants.grantList(intake, dropBucket);
  grants.grantReadObjects(intake, dropBucket, [dropPrefix]);
  grants.grantReadVersions(intake, dropBucket, [dropPrefix]);
  grants.grantList(intake, stateBucket);
  grants.grantReadObjects(intake, stateBucket, [lookups, manifests, markers, receipts]);
  grants.grantWriteObjects(intake, stateBucket, [parts, lookups, manifests, rejects, receipts]);
  grants.grantSend(intake, [resources.parts.queue]);
}

export function grantNormalize(normalize: IGrantable, resources: grants.Resources): void {
  const { stateBucket, subscriptions } = resources;
  const { parts, records, lookups, markers, rejects, receipts } = STATE_FOLDERS;
  const queues = subscriptions.map(({ queue }) => queue);
  grants.grantList(normalize, stateBucket);
  grants.grantReadObjects(normalize, stateBucket, [parts, lookups, markers, receipts]);
  grants.grantWriteObjects(normalize, stateBucket, [records, markers, rejects, receipts]);
  grants.grantPublish(normalize, queues);
}
