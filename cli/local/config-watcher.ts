import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadConfig, type LoadedConfig } from '../../infra/config-loader.js';
import { messageOf } from '../../shared/errors.js';
import { lookupTables } from './lookups.js';

const CHECK_MILLISECONDS = 250;
const RETRY_MILLISECONDS = 1000;

interface Listener {
  reload: () => Promise<void>;
  onError: (error: unknown) => void;
}

/**
 * Notices a change to the config, to what it imports or to its lookup tables. It polls, which works
 * for files that do not exist yet, on mounted folders, and with editors that save by renaming.
 */
export class ConfigWatcher {
  private files: string[] = [];
  private stamp = '';
  /** While the config does not load, its imports are unknown, so it is tried again and again. */
  private loadFailure: string | undefined;
  private stopped = false;
  private watching: Promise<void> | undefined;

  constructor(
    private readonly file: string,
    config: LoadedConfig,
  ) {
    this.track(config);
  }

  start(listener: Listener): void {
    this.watching = this.watch(listener);
  }

  /** Waits for a reload that is under way. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.watching;
  }

  private async watch({ reload, onError }: Listener): Promise<void> {
    while (!this.stopped) {
      const changed = this.loadFailure !== undefined || stampOf(this.files) !== this.stamp;
      if (changed && this.loads(onError)) await reload().catch(onError);
      await sleep(this.loadFailure === undefined ? CHECK_MILLISECONDS : RETRY_MILLISECONDS);
    }
  }

  private loads(onError: Listener['onError']): boolean {
    try {
      this.track(loadConfig(this.file));
      this.loadFailure = undefined;
      return true;
    } catch (error) {
      if (messageOf(error) !== this.loadFailure) onError(error);
      this.loadFailure = messageOf(error);
      return false;
    }
  }

  private track(config: LoadedConfig): void {
    this.files = [...config.files, ...lookupTables(config).map(({ path }) => path)];
    this.stamp = stampOf(this.files);
  }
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
