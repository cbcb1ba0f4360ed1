import type { SQSClient } from '@aws-sdk/client-sqs';
import { Bucket } from '../../functions/aws/bucket.js';
import { statusOf } from '../../functions/aws/s3-replies.js';
import type { Deployment } from '../../infra/outputs.js';
import { messageOf } from '../../shared/errors.js';
import { connect } from '../clients.js';
import { findDeployment } from '../deployment.js';

export interface TargetOptions {
  outputs?: string;
  pipeline?: string;
}

/** The stack that a command operates on. */
export interface Target {
  deployment: Deployment;
  drops: Bucket;
  state: Bucket;
  sqs: SQSClient;
}

/** Runs a command's work against the stack, and says which stack it was if a request to it fails. */
export async function withTarget(
  options: TargetOptions,
  work: (target: Target) => Promise<void>,
): Promise<void> {
  const deployment = findDeployment(options);
  const { s3, sqs } = connect(deployment);
  const drops = new Bucket(s3, deployment.dropBucket);
  try {
    await work({ deployment, drops, state: new Bucket(s3, deployment.stateBucket), sqs });
  } catch (error) {
    if (!isSdkError(error)) throw error;
    const remedy = deployment.endpoint
      ? `Is \`oneshape dev\` still running at ${deployment.endpoint}?`
      : 'Check your AWS credentials, and that the outputs file is that of the last deploy.';
    throw new Error(`A request to ${deployment.name} failed: ${messageOf(error)}. ${remedy}`, {
      cause: error,
    });
  } finally {
    s3.destroy();
    sqs.destroy();
  }
}

/** Whether AWS answered, and said no to this one request. Others may well succeed. */
export function isRefusal(error: unknown): boolean {
  const status = statusOf(error) ?? 0;
  return status >= 400 && status < 500;
}

function isSdkError(error: unknown): boolean {
  return error instanceof Error && ('$metadata' in error || error.name === 'CredentialsProviderError');
}
