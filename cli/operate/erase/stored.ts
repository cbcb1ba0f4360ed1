import type { Bucket } from '../../../functions/aws/bucket.js';
import { collect, mapAhead } from '../../../functions/concurrency.js';
import { STATE_FOLDERS } from '../../../functions/settings.js';
import { receiptKey } from '../../../functions/state/receipts.js';
import { deleteVersion, listVersions, type Version } from '../versions.js';

/** In each of these, a drop has a folder named by its id. Markers hold field names, and the last two hold issues. */
const FOLDERS_BY_DROP = ['parts', 'rejects', 'markers', 'manifests', 'resends'] as const;

/** Finds and deletes whatever may quote a drop in the state bucket, of every pass and every version. */
export class StoredContents {
  private constructor(
    private readonly state: Bucket,
    private readonly recordFolders: string[],
  ) {}

  /** A subscription that has been removed may have left records behind, so the bucket is asked too. */
  static async open(state: Bucket, subscriptions: string[]): Promise<StoredContents> {
    const names = new Set([...subscriptions, ...(await collect(state.listFolders(STATE_FOLDERS.records)))]);
    return new StoredContents(
      state,
      [...names].map((name) => `${STATE_FOLDERS.records}${name}/`),
    );
  }

  async find(dropId: string): Promise<Version[]> {
    const prefixes = [
      ...FOLDERS_BY_DROP.map((folder) => `${STATE_FOLDERS[folder]}${dropId}/`),
      ...this.recordFolders.map((folder) => `${folder}${dropId}-`),
    ];
    const found: Version[][] = [];
    for (const prefix of prefixes) found.push(await collect(listVersions(this.state, prefix)));
    const receipts = await collect(listVersions(this.state, receiptKey(dropId)));
    return [...found.flat(), ...receipts.filter(({ IsLatest }) => IsLatest === false)];
  }

  async delete(versions: Version[]): Promise<void> {
    await collect(mapAhead(versions, (version) => deleteVersion(this.state, version)));
  }
}
