import { Option } from 'commander';

export function configOption(): Option {
  return new Option('--config <file>', 'the module that exports the pipeline or feed').default(
    'oneshape.config.ts',
  );
}

export function feedOption(): Option {
  return new Option('--feed <name>', 'the feed to use, where the config has several');
}

/** Help text that shows a command in use. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
