import { App } from 'aws-cdk-lib';
import { addPipelineStack, type PropsInStack } from '../../infra/stack.js';
import type { Template } from './template.js';

export interface Synthesis {
  stackName: string;
  template: Template;
  outdir: string;
}

/** Synthesizes the stack that `cdk deploy` would deploy. */
export function synthesize(config: string, outdir: string, props: PropsInStack | undefined): Synthesis {
  const app = new App({
    outdir,
    autoSynth: false,
    // Checking the template against AWS's rules takes seconds, and `cdk synth` does it before a deploy.
    builtinCloudFormationValidation: false,
    // Has the template say where in `outdir` each function's code is.
    context: { 'aws:cdk:enable-asset-metadata': true },
  });
  const { stackName } = addPipelineStack(app, config, props);
  return { stackName, template: app.synth().getStackByName(stackName).template as Template, outdir };
}
