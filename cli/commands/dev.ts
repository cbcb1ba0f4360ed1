import type { Command } from 'commander';

export function addDevCommands(program: Command): void {
  void program;
}
