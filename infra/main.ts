import { App } from 'aws-cdk-lib';
import { messageOf } from '../shared/errors.js';
import { addPipelineStack, propsFromContext } from './stack.js';

const app = new App();
try {
  addPipelineStack(app, app.node.tryGetContext('config') ?? 'oneshape.config.ts', propsFromContext);
} catch (error) {
  console.error(messageOf(error));
  // Left to end by itself, the process would go on to synthesize the half-built app.
  process.exit(1);
}
