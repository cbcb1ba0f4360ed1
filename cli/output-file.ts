import { closeSync, fstatSync, openSync, statSync, writeFileSync } from 'node:fs';
import { JsonWriter } from '../shared/json/writer.js';
import { causeOfFileError, type InputFile } from './input-files.js';

export type TakenFile = Pick<InputFile, 'path' | 'stats'>;

/** A file that a flag asked for. */
export class OutputFile {
  private readonly descriptor: number;
  private readonly pending = new JsonWriter();

  /** `taken` holds the files that it must not overwrite, and it joins them. */
  constructor(
    readonly path: string,
    taken: TakenFile[],
  ) {
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    const same =
      existing?.isFile() &&
      taken.find(({ stats }) => stats?.dev === existing.dev && stats.ino === existing.ino);
    if (same)
      throw new Error(
        `Writing ${path} would overwrite ${same.path}, which this command uses. Choose another file.`,
      );
    this.descriptor = this.attempt(() => openSync(path, 'w'));
    taken.push({ path, stats: fstatSync(this.descriptor) });
  }

  /** As a line of JSON. */
  add(value: unknown): void {
    this.pending.line(value);
  }

  flush(): void {
    if (this.pending.length > 0) this.write(this.pending.take());
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => writeFileSync(this.descriptor, bytes));
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new Error(`Cannot write ${this.path}: ${causeOfFileError(error)}.`, { cause: error });
    }
  }
}
