import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../harness/scratch.js';
import { addPipelineStack } from '../../infra/stack.js';
import { newApp, templateOf } from './support/app.js';

// What `cdk synth` gave for the default stack in the first release. It must never be regenerated.
const released = JSON.parse(readFileSync(join(root, 'test/fixtures/first-release.template.json'), 'utf8'));
const today = templateOf(addPipelineStack(newApp(), join(root, 'oneshape.config.ts')));

/** The properties whose change has CloudFormation replace the resource. */
const REPLACING = {
  'AWS::S3::Bucket': ['BucketName', 'BucketNamePrefix', 'BucketNamespace', 'ObjectLockEnabled'],
  'AWS::SQS::Queue': ['QueueName', 'FifoQueue'],
};

test('an update from the release keeps every bucket and queue, and replaces none', () => {
  const identities = ({ Resources }) =>
    Object.entries(Resources)
      .filter(([, { Type }]) => Type in REPLACING)
      .map(([id, { Type, Properties }]) => [id, Type, REPLACING[Type].map((name) => Properties[name])]);
  expect(identities(released).length).toBeGreaterThanOrEqual(8);
  expect(identities(today)).toEqual(identities(released));
});

test('it removes no other resource and no output', () => {
  for (const section of ['Resources', 'Outputs']) {
    const kept = Object.keys(released[section]).filter((id) => id !== 'CDKMetadata');
    expect(Object.keys(today[section])).toEqual(expect.arrayContaining(kept));
  }
});
