// An app for `cdk synth`: each route of events, with and without a key and an imported bucket.
import { App, Stack, Validations } from 'aws-cdk-lib';
import { GatewayVpcEndpointAwsService, SubnetType, Vpc } from 'aws-cdk-lib/aws-ec2';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { AwsSolutionsChecks } from 'cdk-nag';
import { OneshapePipeline } from '../../../infra/index.js';

const app = new App({ postCliContext: { 'aws:cdk:bundling-stacks': [] } });
Validations.of(app).addPlugins(new AwsSolutionsChecks());
const config = app.node.getContext('config');

for (const route of ['notification', 'eventbridge', 'topic'] as const) {
  for (const key of ['', '-key']) {
    for (const imported of ['', '-imported']) {
      const stack = new Stack(app, route + key + imported);
      const encryptionKey = key ? new Key(stack, 'Key', { enableKeyRotation: true }) : undefined;
      const bucket = { bucketName: 'partners', encryptionKey };
      new OneshapePipeline(stack, 'Pipeline', {
        config,
        encryptionKey,
        dropBucket: imported ? Bucket.fromBucketAttributes(stack, 'Partners', bucket) : undefined,
        dropPrefix: imported ? 'in box/' : undefined,
        dropEvents:
          route === 'topic'
            ? new Topic(stack, 'Uploads', { enforceSSL: true, masterKey: encryptionKey })
            : route,
      });
    }
  }
}

const stack = new Stack(app, 'in-vpc');
const vpc = new Vpc(stack, 'Network', {
  subnetConfiguration: [{ name: 'Inner', subnetType: SubnetType.PRIVATE_ISOLATED }],
  gatewayEndpoints: { S3: { service: GatewayVpcEndpointAwsService.S3 } },
});
vpc.addFlowLog('Flows');
new OneshapePipeline(stack, 'Pipeline', { config, vpc });
