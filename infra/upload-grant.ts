import { Annotations, Token } from 'aws-cdk-lib';
import { Effect, Grant, PolicyStatement, type IGrantable } from 'aws-cdk-lib/aws-iam';
import { LOOKUP_FOLDER } from '../functions/drop.js';
import { grantKeys, KEY_ACTIONS, type Resources } from './grants.js';

/** The last two are for uploads in parts, which the AWS CLI makes of any big file. */
const ACTIONS = ['s3:PutObject', 's3:AbortMultipartUpload', 's3:ListMultipartUploadParts'];

/** Lets the grantee add drops under a prefix of the drop folder. It can read, list and delete nothing. */
export function grantUpload(
  grantee: IGrantable,
  { dropBucket, dropPrefix }: Resources,
  prefix: string,
): void {
  const problem = problemWith(prefix);
  if (problem) throw new Error(`grantUpload: the prefix ${JSON.stringify(prefix)} ${problem}`);

  // Someone from another account is named in the bucket's policy too.
  const grant = Grant.addToPrincipalOrResource({
    grantee,
    actions: ACTIONS,
    resourceArns: [dropBucket.arnForObjects(`${dropPrefix}${prefix}*`)],
    resource: dropBucket,
  });
  grantKeys(grantee, KEY_ACTIONS.write, [dropBucket.encryptionKey]);
  const needsBucketPolicy = grant.resourceStatements.length > 0;
  if (needsBucketPolicy && !dropBucket.policy) {
    Annotations.of(dropBucket).addWarningV2(
      'oneshape:importedBucketPolicy',
      `The policy of an imported bucket cannot be changed from here. For grantUpload to take effect, it must allow the grantee ${ACTIONS.join(', ')} under ${dropPrefix}${prefix}, and not under ${dropPrefix}${LOOKUP_FOLDER}.`,
    );
  }
  if (!Token.isUnresolved(prefix) && !LOOKUP_FOLDER.startsWith(prefix)) return;

  // Whoever can write a lookup table can change every partner's records.
  const denial = {
    effect: Effect.DENY,
    actions: ['s3:PutObject'],
    resources: [dropBucket.arnForObjects(`${dropPrefix}${LOOKUP_FOLDER}*`)],
  };
  const { grantPrincipal } = grantee;
  grantPrincipal.addToPrincipalPolicy(new PolicyStatement(denial));
  if (needsBucketPolicy) {
    dropBucket.addToResourcePolicy(new PolicyStatement({ ...denial, principals: [grantPrincipal] }));
  }
}

function problemWith(prefix: string): string | undefined {
  if (prefix.startsWith('/')) return 'starts with a slash. Give a folder such as "acme/".';
  if (prefix.startsWith(LOOKUP_FOLDER)) {
    return `is for lookup tables, which are no drops. Grant those with dropBucket.grantPut.`;
  }
  const unsafe = Token.isUnresolved(prefix) ? null : /[*?$]/.exec(prefix);
  return unsafe
    ? `holds "${unsafe[0]}", which an IAM policy does not take literally. Give the plain start of the keys, such as "acme/".`
    : undefined;
}
