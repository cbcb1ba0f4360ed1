import { App } from 'aws-cdk-lib';
import { addPipelineStack, type PropsInStack } from '../../infra/stack.js';
import type { Template } from './template.js';

export interface Synthesis {
  stackName: string;
  template: Template;
  /** Where the functions' code is. */
  outdir: string;
}

/** Synthesizes the stack that `cdk deploy` would deploy. */
export function synthesize(config: string, outdir: string, props: PropsInStack | undefined): Synthesis {
  // Checking the template against AWS's rules takes seconds, and `cdk synth` does it before a deploy.
  const app = new App({ outdir, autoSynth: false, builtinCloudFormationValidation: false });
  const { stackName } = addPipelineStack(app, config, props);
  return { stackName, template: app.synth().getStackByName(stackName).template as Template, outdir };
}
