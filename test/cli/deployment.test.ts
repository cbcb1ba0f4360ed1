import { join } from 'node:path';
import { findDeployment } from '../../cli/deployment.js';
import { runCli } from '../../harness/cli.js';
import { writeProject } from '../../harness/scratch.js';
import { toOutputs } from '../../infra/outputs.js';

const queues = (name: string) => ({
  queueUrl: `https://sqs/${name}`,
  deadLetterQueueUrl: `https://sqs/${name}-dead`,
});
const resources = {
  region: 'eu-west-1',
  dropBucket: 'drops',
  dropPrefix: '',
  stateBucket: 'state',
  configHash: 'abc',
  ignore: [],
  intake: queues('intake'),
  parts: queues('parts'),
  subscriptions: { 'fraud-check': queues('fraud') },
};
const outputs = toOutputs(['Pipeline'], resources);

function fileOf(content: unknown): string {
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  return join(writeProject({ 'outputs.json': text }), 'outputs.json');
}

test("a pipeline is found among an app's other stacks and outputs", () => {
  const file = fileOf({ Web: { Url: 'https://example.com' }, Data: { ...outputs, Other: 'x' } });
  expect(findDeployment({ outputs: file })).toEqual({
    ...resources,
    name: 'Data/Pipeline',
    endpoint: undefined,
  });
});

test.each(['utf8', 'utf16le'] as const)('the JSON of describe-stacks serves, in %s', (encoding) => {
  const Outputs = Object.entries(outputs).map(([OutputKey, OutputValue]) => ({ OutputKey, OutputValue }));
  const Stacks = [{ StackName: 'NoOutputs' }, { StackName: 'Data', StackStatus: 'UPDATE_COMPLETE', Outputs }];
  const text = (encoding === 'utf8' ? '' : '\ufeff') + JSON.stringify({ Stacks });
  const file = join(writeProject({ 'stacks.json': Buffer.from(text, encoding) }), 'stacks.json');
  expect(findDeployment({ outputs: file })).toEqual(findDeployment({ outputs: fileOf({ Data: outputs }) }));
});

test('a stack may itself be named Stacks', () => {
  expect(findDeployment({ outputs: fileOf({ Stacks: outputs }) }).name).toBe('Stacks/Pipeline');
});

test('of several pipelines, none is picked unless it is named', () => {
  const file = fileOf({ Test: outputs, Live: outputs });
  expect(() => findDeployment({ outputs: file })).toThrow(
    'Give --pipeline one of: Test/Pipeline, Live/Pipeline.',
  );
  expect(() => findDeployment({ outputs: file, pipeline: 'Lvie' })).toThrow('no pipeline named Lvie');
  expect(findDeployment({ outputs: file, pipeline: 'Live' }).name).toBe('Live/Pipeline');
});

test.each([
  ['is not JSON', '{', 'is not a usable outputs file'],
  ['is no object', 'null', 'it holds no JSON object'],
  ['holds no pipeline', { Web: {} }, 'holds the outputs of no oneshape pipeline'],
  [
    'lacks an output',
    { Data: { ...outputs, PipelineStateBucket: undefined } },
    'no output PipelineStateBucket',
  ],
  [
    'is of a later format',
    { Data: { PipelineOneshapeSummary: '{"format":2}' } },
    'another version of oneshape',
  ],
])('a file that %s is refused', (_case, content, message) => {
  expect(() => findDeployment({ outputs: fileOf(content) })).toThrow(message);
});

test.each([
  ['no outputs file', {}, 'There is no outputs file here'],
  [
    'both a local and a deployed one',
    { '.oneshape/outputs.json': '{}', 'cdk-outputs.json': '{}' },
    'Choose with --outputs',
  ],
])('a command in a folder with %s says what to do', async (_case, files, message) => {
  const { code, stderr } = await runCli(['status'], { cwd: writeProject(files) });
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});
