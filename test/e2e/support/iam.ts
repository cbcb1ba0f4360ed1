import type { ObservedRequest } from '../../../cli/local/requests.js';
import { TemplateReader, type Template } from '../../../cli/local/template.js';

type Caller = NonNullable<ObservedRequest['caller']>;

/** One action on one resource, by one function. */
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
  ListObjectsV2: 's3:ListBucket',
  ChangeMessageVisibility: 'sqs:ChangeMessageVisibility',
  GetQueueAttributes: 'sqs:GetQueueAttributes',
  SendMessage: 'sqs:SendMessage',
  SendMessageBatch: 'sqs:SendMessage',
};

/** What the functions asked for and their roles in the template do not allow, each said once. */
export function deniedRequests(template: Template, requests: ObservedRequest[]): string[] {
  const granted = grantsIn(template);
  const denied = requests
    .flatMap(accessesOf)
    .filter((access) => !granted.some((grant) => allows(grant, access)));
  return [...new Set(denied.map(({ caller, action, resource }) => `${caller} ${action} ${resource}`))];
}

/** Everything that the functions' roles allow. A resource may hold wildcards. */
export function grantsIn(template: Template): Access[] {
  const reader = new TemplateReader(template, '');
  const policies = reader.resources<Policy>('AWS::IAM::Policy').map(({ properties }) => properties);

  return reader.resources<{ Role: string }>('AWS::Lambda::Function').flatMap(({ name, properties }) => {
    const caller = /(Intake|Normalize)Function/.exec(name)?.[1]?.toLowerCase() as Caller | undefined;
    if (!caller) return [];
    return policies
      .filter(({ Roles }) => Roles.some((role) => properties.Role.endsWith(`:${role}`)))
      .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
      .flatMap(({ Effect, Condition, Action, Resource }) => {
        if (Effect !== 'Allow' || Condition) throw new Error('Denials and conditions are not modelled.');
        return [Action]
          .flat()
          .flatMap((action) => [Resource].flat().map((resource) => ({ caller, action, resource })));
      });
  });
}

function allows(grant: Access, access: Access): boolean {
  const literals = grant.resource.split('*').map((text) => text.replace(/[^\w]/g, '\\$&'));
  const coversResource = new RegExp(`^${literals.join('.*')}$`, 's').test(access.resource);
  return grant.caller === access.caller && grant.action === access.action && coversResource;
}

/** What IAM would have to allow for the request to get the answer that it got. */
export function accessesOf(request: ObservedRequest): Access[] {
  const { caller, operation } = request;
  if (!caller) return [];
  const action = ACTIONS[operation] ?? `unknown:${operation}`;
  if (request.service === 'sqs') {
    return [{ caller, action, resource: `arn:aws:sqs:us-east-1:000000000000:${request.queueName}` }];
  }

  const bucket = `arn:aws:s3:::${request.bucket}`;
  const list = { caller, action: 's3:ListBucket', resource: bucket };
  if (action === list.action) return [list];
  const object = { caller, action, resource: `${bucket}/${request.key}` };
  if (request.query.versionId) object.action += 'Version';
  // S3 admits that a key is missing only to those who may list the bucket.
  if (request.status === 404) return [object, list];
  // Writing on condition of an ETag reads it.
  if (action === 's3:PutObject' && request.headers['if-match'])
    return [object, { ...object, action: 's3:GetObject' }];
  return [object];
}
