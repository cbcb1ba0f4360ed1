import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { AwsSolutionsChecks } from 'cdk-nag';
import { offlineEnvironment } from '../../harness/offline.js';
import { root, writeProject } from '../../harness/scratch.js';
import { addPipelineStack, propsFromContext } from '../../infra/stack.js';
import { newApp, resolved } from './support/app.js';

test('`cdk synth --strict` passes with no account, and with template validation set to errors', async () => {
  const outdir = writeProject({});
  const env = offlineEnvironment(writeProject({}));
  const cdk = join(root, 'node_modules/aws-cdk/bin/cdk');
  await promisify(execFile)(process.execPath, [cdk, 'synth', '--strict', '--quiet', '--output', outdir], {
    cwd: root,
    env,
  });

  const read = (file: string) => JSON.parse(readFileSync(file, 'utf8'));
  expect(read(join(root, 'cdk.json')).context['@aws-cdk/core:validateAgainstDefaultRules']).toBe(true);
  expect(read(join(outdir, 'Oneshape.template.json')).Outputs).toHaveProperty('PipelineDropBucket');
});

test("cdk-nag's AwsSolutions pack finds nothing, and the acknowledgements do not reach the user's resources", () => {
  const app = newApp();
  const stack = addPipelineStack(app, join(root, 'oneshape.config.ts'));
  const findings = () =>
    new AwsSolutionsChecks().validateScope(app).violations.map(({ ruleName }) => ruleName);
  expect(findings()).toEqual([]);

  new Bucket(stack, 'Careless', { enforceSSL: true });
  expect(findings()).toEqual(['AwsSolutions-S1']);
});

test('context values set the alarm topic and the concurrency, and a wrong one is named', () => {
  const stackWith = (context: object) => {
    const app = newApp();
    for (const [name, value] of Object.entries(context)) app.node.setContext(name, value);
    return addPipelineStack(app, join(root, 'oneshape.config.ts'), propsFromContext);
  };
  const alarmTopic = 'arn:aws:sns:us-east-1:000000000000:on-call';
  const stack = stackWith({ alarmTopic, intakeConcurrency: '2', normalizeConcurrency: 5 });
  expect(Object.values(resolved(stack, 'AWS::CloudWatch::Alarm'))[0].AlarmActions).toEqual([alarmTopic]);
  expect(Object.values(resolved(stack, 'AWS::Lambda::EventSourceMapping'))).toMatchObject(
    [2, 5].map((MaximumConcurrency) => ({ ScalingConfig: { MaximumConcurrency } })),
  );
  expect(() => stackWith({ alarmTopic: 'on-call' })).toThrow('alarmTopic is "on-call". Give the ARN');
  expect(() => stackWith({ intakeConcurrency: 'few' })).toThrow('intakeConcurrency is "few"');
});
