import { existsSync } from 'node:fs';
import { fromOutputs, type Deployment, type OutputsFile } from '../infra/outputs.js';
import { messageOf } from '../shared/errors.js';
import { readJsonFile } from './json-file.js';
import { DEPLOYED_OUTPUTS, LOCAL_OUTPUTS } from './commands/outputs-options.js';

/** What `aws cloudformation describe-stacks` prints. */
interface DescribedStacks {
  Stacks: { StackName: string; Outputs?: { OutputKey: string; OutputValue: string }[] }[];
}

/** The one pipeline that a command is to act on. Where there are several, it never picks for the user. */
export function findDeployment(options: { outputs?: string; pipeline?: string }): Deployment {
  const file = options.outputs ?? defaultOutputsFile();
  const all = readDeployments(file);
  const wanted = options.pipeline;
  const found = all.filter(({ name }) => wanted === undefined || [name, ...name.split('/')].includes(wanted));
  if (found.length === 1) return found[0]!;

  if (all.length === 0) throw new Error(`${file} holds the outputs of no oneshape pipeline.`);
  const names = all.map(({ name }) => name).join(', ');
  const problem = found.length === 0 ? `no pipeline named ${wanted}` : 'several pipelines';
  throw new Error(`${file} holds ${problem}. Give --pipeline one of: ${names}.`);
}

function defaultOutputsFile(): string {
  const [file, another] = [LOCAL_OUTPUTS, DEPLOYED_OUTPUTS].filter((file) => existsSync(file));
  if (file === undefined) {
    throw new Error(
      `There is no outputs file here. Start \`oneshape dev\`, run \`cdk deploy --outputs-file ${DEPLOYED_OUTPUTS}\`, or give --outputs.`,
    );
  }
  if (another !== undefined) {
    throw new Error(
      `Both a local and a deployed stack are here. Choose with --outputs ${file} or --outputs ${another}.`,
    );
  }
  return file;
}

function readDeployments(file: string): Deployment[] {
  if (!existsSync(file)) {
    throw new Error(
      `There is no outputs file at ${file}. \`cdk deploy --outputs-file\` and \`oneshape dev\` write one. The JSON of \`aws cloudformation describe-stacks\` serves too.`,
    );
  }
  try {
    return fromOutputs(outputsIn(readJsonFile(file)));
  } catch (error) {
    throw new Error(`${file} is not a usable outputs file: ${messageOf(error)}`, { cause: error });
  }
}

function outputsIn(content: unknown): OutputsFile {
  if (typeof content !== 'object' || content === null) throw new Error('it holds no JSON object');
  if (!('Stacks' in content && Array.isArray(content.Stacks))) return content as OutputsFile;
  return Object.fromEntries(
    (content as DescribedStacks).Stacks.map(({ StackName, Outputs = [] }) => [
      StackName,
      Object.fromEntries(Outputs.map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue])),
    ]),
  );
}
