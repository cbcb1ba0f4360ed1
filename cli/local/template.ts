/** As much of a CloudFormation template as the local stack reads. */
export interface Template {
  Resources: Record<
    string,
    { Type: string; Properties?: Record<string, unknown>; Metadata?: Record<string, unknown> }
  >;
  Outputs: Record<string, { Value: unknown }>;
}

export const LOCAL_REGION = 'us-east-1';
/** The only account that the emulator knows. */
const LOCAL_ACCOUNT = '000000000000';

const PSEUDO_PARAMETERS: Record<string, string> = {
  'AWS::AccountId': LOCAL_ACCOUNT,
  'AWS::Partition': 'aws',
  'AWS::Region': LOCAL_REGION,
  'AWS::StackId': `arn:aws:cloudformation:${LOCAL_REGION}:${LOCAL_ACCOUNT}:stack/local/local-0`,
  'AWS::URLSuffix': 'amazonaws.com',
};

/** Reads a template as CloudFormation would, had it created the resources in the emulator. */
export class TemplateReader {
  constructor(
    private readonly template: Template,
    /** The start of every queue URL. */
    private readonly endpoint: string,
  ) {}

  /** The resources of one type, with every reference in their properties resolved. */
  resources<Properties>(type: string): { id: string; name: string; properties: Properties }[] {
    return Object.entries(this.template.Resources)
      .filter(([, { Type }]) => Type === type)
      .map(([id, { Properties = {} }]) => ({
        id,
        name: this.nameOf(id),
        properties: this.resolve(Properties) as Properties,
      }));
  }

  outputs(): Record<string, string> {
    const outputs = Object.entries(this.template.Outputs);
    return Object.fromEntries(outputs.map(([key, { Value }]) => [key, String(this.resolve(Value))]));
  }

  /** The URL of a queue, given its name or its ARN. */
  queueUrl(queue: string): string {
    return `${this.endpoint}/${LOCAL_ACCOUNT}/${queue.replace(/.*:/, '')}`;
  }

  private resolve(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.resolve(item));
    const entries = Object.entries(value).map(([key, item]) => [key, this.resolve(item)] as const);
    const [key = '', argument] = entries[0] ?? [];
    return key === 'Ref' || key.startsWith('Fn::') ? this.call(key, argument) : Object.fromEntries(entries);
  }

  private call(intrinsic: string, argument: unknown): unknown {
    if (intrinsic === 'Ref') return this.refOf(argument as string);
    if (intrinsic === 'Fn::Sub')
      return (argument as string).replace(/\$\{(.+?)\}/g, (_, id) => this.refOf(id));
    const [first, second] = argument as [string, unknown];
    switch (intrinsic) {
      case 'Fn::GetAtt':
        return this.attributeOf(first, second as string);
      case 'Fn::Join':
        return (second as string[]).join(first);
      case 'Fn::Select':
        return (second as string[])[Number(first)];
      case 'Fn::Split':
        return (second as string).split(first);
      default:
        throw new Error(`The local stack cannot evaluate ${intrinsic}.`);
    }
  }

  private refOf(id: string): string {
    if (id in PSEUDO_PARAMETERS) return PSEUDO_PARAMETERS[id]!;
    return this.serviceOf(id) === 'sqs' ? this.queueUrl(this.nameOf(id)) : this.nameOf(id);
  }

  private attributeOf(id: string, attribute: string): string {
    if (attribute === 'QueueName') return this.nameOf(id);
    if (attribute !== 'Arn') throw new Error(`The local stack cannot evaluate ${id}.${attribute}.`);
    const service = this.serviceOf(id);
    const place = service === 's3' ? ':' : `${LOCAL_REGION}:${LOCAL_ACCOUNT}`;
    return `arn:aws:${service}:${place}:${this.nameOf(id)}`;
  }

  private nameOf(id: string): string {
    const properties = this.template.Resources[id]?.Properties;
    const given = properties?.QueueName ?? properties?.BucketName;
    if (given !== undefined) return this.resolve(given) as string;
    if (this.serviceOf(id) !== 's3') return id;
    // People type a bucket's name: PipelineDropBucket1A2B3C4D becomes pipeline-drop-bucket.
    return id
      .replace(/[0-9A-F]{8}$/, '')
      .replace(/\B(?=[A-Z])/g, '-')
      .toLowerCase();
  }

  private serviceOf(id: string): string | undefined {
    return this.template.Resources[id]?.Type.split('::')[1]?.toLowerCase();
  }
}
