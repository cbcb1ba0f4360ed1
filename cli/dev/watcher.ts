import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../shared/errors.js';
import { paint, printable, say } from '../terminal.js';

const CHECK_MILLISECONDS = 250;
const RETRY_MILLISECONDS = 1000;

/** What was made out of some source files. */
interface Loaded {
  files: string[];
}

/**
 * Loads a module again whenever one of its files changes. It polls, which works for files that do not
 * exist yet, on mounted folders, and with editors that save by renaming.
 */
export class Watcher<Module extends Loaded> {
  /** The last that loaded. */
  current: Module;
  private stamp: string;
  /** While the module does not load, its imports are unknown, so it is tried again and again. */
  private loadFailure: string | undefined;
  private stopped = false;
  private watching: Promise<void> | undefined;

  /** Throws if the first load fails. An edit made between now and `start` is not missed. */
  constructor(private readonly load: () => Module) {
    this.current = load();
    this.stamp = stampOf(this.current.files);
  }

  start(onChange: (module: Module) => Promise<void>): void {
    this.watching = this.watch(onChange);
  }

  /** Waits for a reload that is under way. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.watching;
  }

  private async watch(onChange: (module: Module) => Promise<void>): Promise<void> {
    while (!this.stopped) {
      const changed = this.loadFailure !== undefined || stampOf(this.current.files) !== this.stamp;
      if (changed && this.loads()) await onChange(this.current).catch(showFailure);
      await sleep(this.loadFailure === undefined ? CHECK_MILLISECONDS : RETRY_MILLISECONDS);
    }
  }

  private loads(): boolean {
    try {
      this.current = this.load();
      this.stamp = stampOf(this.current.files);
      this.loadFailure = undefined;
      return true;
    } catch (error) {
      if (messageOf(error) !== this.loadFailure) showFailure(error);
      this.loadFailure = messageOf(error);
      return false;
    }
  }
}

function showFailure(error: unknown): void {
  for (const line of `Not reloaded: ${messageOf(error)}`.split('\n')) say(paint('red', printable(line)));
}

function stampOf(files: string[]): string {
  return files.map(versionOf).join();
}

function versionOf(file: string): string {
  try {
    const { ctimeMs, size } = statSync(file);
    return `${ctimeMs} ${size}`;
  } catch {
    return 'unreadable';
  }
}
