import { createHmac, createSecretKey, hash, type KeyObject } from 'node:crypto';

type Secret = string | ArrayBuffer | ArrayBufferView;

/** Each signature takes two: the account's secret, and the day's key for the service. */
const SECRETS_KEPT = 16;
const keys = new Map<Secret, KeyObject>();

/**
 * Node's SHA-256, in the form that the SDK's signer takes. The SDK's own adapter hands Node the bare secret each
 * time, which on Node 24 costs several times as much as the hashing.
 */
export class Sha256 {
  private readonly pieces: Uint8Array[] = [];

  constructor(private readonly secret?: Secret) {}

  update(data: string | Uint8Array): void {
    this.pieces.push(typeof data === 'string' ? Buffer.from(data) : data);
  }

  digest(): Promise<Uint8Array> {
    const { pieces, secret } = this;
    const data = pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
    return Promise.resolve(
      secret ? createHmac('sha256', keyFor(secret)).update(data).digest() : hash('sha256', data, 'buffer'),
    );
  }
}

function keyFor(secret: Secret): KeyObject {
  let key = keys.get(secret);
  if (key) return key;
  if (keys.size === SECRETS_KEPT) keys.clear();
  key = createSecretKey(typeof secret === 'string' ? Buffer.from(secret) : (secret as Uint8Array));
  keys.set(secret, key);
  return key;
}
