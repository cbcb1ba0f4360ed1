import { devNull } from 'node:os';

/** An environment in which the CDK finds no credentials, so it has no account to ask, and reports nothing. */
export function offlineEnvironment(cdkHome: string): NodeJS.ProcessEnv {
  return {
    PATH: process.env.PATH,
    CDK_HOME: cdkHome,
    CDK_DISABLE_CLI_TELEMETRY: 'true',
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
  };
}
