import type { IGrantable } from 'aws-cdk-lib/aws-iam';
import { STATE_FOLDERS } from '../functions/settings.js';
import * as grants from './grants.js';

export function grantIntake(intake: IGrantable, resources: grants.Resources): void {
  const { dropBucket, dropPrefix, stateBucket } = resources;
  const { parts, lookups, manifests, markers, rejects, receipts, resends, contents } = STATE_FOLDERS;
  grants.grantList(intake, dropBucket);
  grants.grantReadObjects(intake, dropBucket, [dropPrefix]);
  grants.grantReadVersions(intake, dropBucket, [dropPrefix]);
  grants.grantList(intake, stateBucket);
  grants.grantReadObjects(intake, stateBucket, [lookups, manifests, markers, receipts, resends, contents]);
  grants.grantWriteObjects(intake, stateBucket, [
    parts,
    lookups,
    manifests,
    rejects,
    receipts,
    resends,
    contents,
  ]);
  grants.grantSend(intake, [resources.parts.queue]);
}

export function grantNormalize(normalize: IGrantable, resources: grants.Resources): void {
  const { stateBucket, subscriptions } = resources;
  const { parts, records, lookups, manifests, markers, rejects, receipts, resends, contents } = STATE_FOLDERS;
  const queues = subscriptions.map(({ queue }) => queue);
  grants.grantList(normalize, stateBucket);
  grants.grantReadObjects(normalize, stateBucket, [
    parts,
    lookups,
    manifests,
    markers,
    rejects,
    receipts,
    resends,
    contents,
  ]);
  grants.grantWriteObjects(normalize, stateBucket, [records, markers, rejects, receipts, resends, contents]);
  // Parts that have been counted for `maxRejects` are queued again, to be published.
  grants.grantSend(normalize, [resources.parts.queue]);
  grants.grantPublish(normalize, queues);
}
