import type { Command } from 'commander';

export function addOperateCommands(program: Command): void {
  void program;
}
