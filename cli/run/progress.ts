import type { InputFile } from '../input-files.js';
import { printable } from '../terminal.js';

const QUIET_MS = 500;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** A bar on stderr for a file that takes a while. It stays away unless it has a terminal to itself. */
export class Progress {
  private readonly enabled = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private visible = false;

  /** Passes a file's chunks on, redrawing the bar as it goes. */
  async *track({ path, stats }: InputFile, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let due = performance.now() + QUIET_MS;
    let read = 0;
    for await (const chunk of chunks) {
      read += chunk.length;
      if (this.enabled && !stats?.isCharacterDevice() && performance.now() >= due) {
        due = performance.now() + REDRAW_MS;
        this.draw(path, read, stats?.isFile() ? stats.size : 0);
      }
      yield chunk;
    }
  }

  /** Makes room for other output. */
  clear(): void {
    if (this.visible) process.stderr.write(CLEAR_LINE);
    this.visible = false;
  }

  private draw(path: string, read: number, size: number): void {
    const share = Math.min(1, read / size);
    const bar =
      size > 0
        ? `${'█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')} ${Math.floor(share * 100)}% `
        : '';
    const line = `${bar}${Math.round(read / 1e6)} MB ${printable(path)}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.visible = true;
  }
}
