import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { JsonWriter } from '../../shared/json/writer.js';
import { causeOfFileError, type InputFile } from '../input-files.js';

/** A file of JSON lines that a flag asked for. */
export class OutputFile {
  private readonly descriptor: number;
  private readonly pending = new JsonWriter();

  /** `taken` holds the files that it must not overwrite. */
  constructor(
    readonly path: string,
    taken: readonly Pick<InputFile, 'path' | 'stats'>[],
  ) {
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    const same =
      existing?.isFile() &&
      taken.find(({ stats }) => stats.dev === existing.dev && stats.ino === existing.ino);
    if (same)
      throw new Error(
        `Writing ${path} would overwrite ${same.path}, which this run uses. Choose another file.`,
      );
    this.descriptor = this.attempt(() => openSync(path, 'w'));
  }

  add(value: unknown): void {
    this.pending.line(value);
  }

  flush(): void {
    if (this.pending.length > 0) this.attempt(() => writeFileSync(this.descriptor, this.pending.take()));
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
