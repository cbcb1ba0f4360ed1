import { messageOf } from '../../shared/errors.js';
import { codeOf, statusOf } from './s3-replies.js';

interface Input {
  Bucket?: string;
  Key?: string;
  Prefix?: string;
  QueueUrl?: string;
  SourceArn?: string;
}

const HEAD_REASONS: Record<number, string> = {
  400: 'S3 gives no reason. An object that is encrypted with a key of the uploader (SSE-C) gets this answer',
  403: "access is denied. Check the bucket's policy, and who owns the object",
};

/**
 * A middleware that has a failed request's error say which request it was. The SDK's own message names no
 * key or queue, and for a HEAD, whose reply has no body, it is just `UnknownError`.
 */
export function nameFaults<Args extends { input: object }, Result>(
  next: (args: Args) => Promise<Result>,
  { commandName = 'A request' }: { commandName?: string },
): (args: Args) => Promise<Result> {
  return (args) =>
    next(args).catch((error: unknown) => {
      // The error itself goes on, since callers look at its name and status.
      const message = describeFault(commandName.replace(/Command$/, ''), args.input, error);
      Reflect.set(Object(error) as object, 'message', message);
      throw error;
    });
}

function describeFault(operation: string, input: Input, error: unknown): string {
  const { Bucket, Key, Prefix, QueueUrl, SourceArn } = input;
  const subject = Bucket ? `s3://${Bucket}/${Key ?? Prefix ?? ''}` : (QueueUrl ?? SourceArn);
  const status = statusOf(error);
  const failure = `${operation}${subject ? ` on ${subject}` : ''} failed`;
  if (status === undefined) return `${failure}: ${messageOf(error)}`;
  const reason = operation === 'HeadObject' ? HEAD_REASONS[status] : undefined;
  return `${failure} with status ${status}: ${reason ?? `${codeOf(error)}: ${messageOf(error)}`}`;
}
