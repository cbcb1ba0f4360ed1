import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import type { ObservedRequest } from '../../../cli/local/requests.js';
import { TemplateReader, type Template } from '../../../cli/local/template.js';
import type { OneshapePipeline } from '../../../infra/pipeline.js';
import { addPipelineStack, type PropsInStack } from '../../../infra/stack.js';
import { newApp, templateOf } from '../../infra/support/app.js';

type Caller = NonNullable<ObservedRequest['caller']> | 'operator';

/** One action on one resource, by one function or by an operator. */
export interface Access {
  caller: Caller;
  action: string;
  resource: string;
}

interface Policy {
  Roles: string[];
  PolicyDocument: {
    Statement: {
      Effect: string;
      Action: string | string[];
      Resource: string | string[];
      Condition?: object;
    }[];
  };
}

const ACTIONS: Record<string, string> = {
  GetObject: 's3:GetObject',
  HeadObject: 's3:GetObject',
  PutObject: 's3:PutObject',
  DeleteObject: 's3:DeleteObject',
  ListObjectsV2: 's3:ListBucket',
  ListObjectVersions: 's3:ListBucketVersions',
  ChangeMessageVisibility: 'sqs:ChangeMessageVisibility',
  GetQueueAttributes: 'sqs:GetQueueAttributes',
  SendMessage: 'sqs:SendMessage',
  SendMessageBatch: 'sqs:SendMessage',
  StartMessageMoveTask: 'sqs:StartMessageMoveTask',
  ListMessageMoveTasks: 'sqs:ListMessageMoveTasks',
};

/** What the functions asked for and their roles in the template do not allow, each said once. */
export function deniedRequests(template: Template, requests: ObservedRequest[]): string[] {
  return denied(grantsIn(template), requests.flatMap(accessesOf));
}

/** For the stack of this config: gives what a role with `grantOperate` alone would be denied of some requests. */
export function checkerOfOperator(config: string, props?: PropsInStack) {
  const stack = addPipelineStack(newApp(), config, props);
  const role = new Role(stack, 'Operator', { assumedBy: new AccountRootPrincipal() });
  (stack.node.findChild('Pipeline') as OneshapePipeline).grantOperate(role);
  const reader = new TemplateReader(templateOf(stack), '');
  const granted = grantsOf(reader, 'operator', (name) => name.startsWith('Operator'));
  const queues = reader.resources<{ RedrivePolicy?: { deadLetterTargetArn: string } }>('AWS::SQS::Queue');
  // A redrive that names no destination sends each message back to the queue that it came from.
  const withDestination = (request: ObservedRequest): ObservedRequest => {
    if (request.service !== 'sqs' || !request.input.SourceArn) return request;
    const { input } = request;
    const origin = queues.find(
      ({ properties }) => properties.RedrivePolicy?.deadLetterTargetArn === input.SourceArn,
    );
    const DestinationArn = String(input.SourceArn).replace(/[^:]+$/, origin!.name);
    return { ...request, input: { DestinationArn, ...input } };
  };
  return (requests: ObservedRequest[]): string[] =>
    denied(
      granted,
      requests.flatMap((request) => accessesBy('operator', withDestination(request))),
    );
}

function denied(granted: Access[], accesses: Access[]): string[] {
  const refused = accesses.filter((access) => !granted.some((grant) => allows(grant, access)));
  return [...new Set(refused.map(({ caller, action, resource }) => `${caller} ${action} ${resource}`))];
}

/** Everything that the functions' roles allow. A resource may hold wildcards. */
export function grantsIn(template: Template): Access[] {
  const reader = new TemplateReader(template, '');
  return reader.resources<{ Role: string }>('AWS::Lambda::Function').flatMap(({ name, properties }) => {
    const caller = /(Intake|Normalize)Function/.exec(name)?.[1]?.toLowerCase() as Caller | undefined;
    return caller ? grantsOf(reader, caller, (role) => properties.Role.endsWith(`:${role}`)) : [];
  });
}

function grantsOf(reader: TemplateReader, caller: Caller, isItsRole: (name: string) => boolean): Access[] {
  return ['AWS::IAM::Policy', 'AWS::IAM::ManagedPolicy']
    .flatMap((type) => reader.resources<Policy>(type))
    .filter(({ properties }) => properties.Roles.some(isItsRole))
    .flatMap(({ properties }) => properties.PolicyDocument.Statement)
    .flatMap(({ Effect, Condition, Action, Resource }) => {
      if (Effect !== 'Allow' || Condition) throw new Error('Denials and conditions are not modelled.');
      return [Action]
        .flat()
        .flatMap((action) => [Resource].flat().map((resource) => ({ caller, action, resource })));
    });
}

function allows(grant: Access, access: Access): boolean {
  const literals = grant.resource.split('*').map((text) => text.replace(/[^\w]/g, '\\$&'));
  const coversResource = new RegExp(`^${literals.join('.*')}$`, 's').test(access.resource);
  return grant.caller === access.caller && grant.action === access.action && coversResource;
}

/** What IAM would have to allow for the request to get the answer that it got. */
export function accessesOf(request: ObservedRequest): Access[] {
  return request.caller ? accessesBy(request.caller, request) : [];
}

function accessesBy(caller: Caller, request: ObservedRequest): Access[] {
  const isVersionList = request.service === 's3' && request.key === '' && 'versions' in request.query;
  const operation = isVersionList ? 'ListObjectVersions' : request.operation;
  const action = ACTIONS[operation] ?? `unknown:${operation}`;
  if (request.service === 'sqs') {
    const on = (resource: string, ...actions: string[]) =>
      actions.map((action) => ({ caller, action, resource }));
    const source = request.input.SourceArn as string | undefined;
    if (!source) return on(`arn:aws:sqs:us-east-1:000000000000:${request.queueName}`, action);
    if (operation !== 'StartMessageMoveTask') return on(source, action, 'sqs:GetQueueAttributes');
    // A redrive moves messages with the caller's rights.
    return [
      ...on(source, action, 'sqs:ReceiveMessage', 'sqs:DeleteMessage', 'sqs:GetQueueAttributes'),
      ...on(String(request.input.DestinationArn), 'sqs:SendMessage'),
    ];
  }

  const bucket = `arn:aws:s3:::${request.bucket}`;
  const list = { caller, action: 's3:ListBucket', resource: bucket };
  if (action.startsWith(list.action)) return [{ ...list, action }];
  const object = { caller, action, resource: `${bucket}/${request.key}` };
  if (request.query.versionId) object.action += 'Version';
  // S3 admits that a key is missing only to those who may list the bucket.
  if (request.status === 404) return [object, list];
  // Writing on condition of an ETag reads it.
  if (action === 's3:PutObject' && request.headers['if-match'])
    return [object, { ...object, action: 's3:GetObject' }];
  return [object];
}
