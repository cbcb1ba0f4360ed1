const MIB = 1024 * 1024;

export const LIMITS = {
  recordBytes: 16 * MIB,
  depth: 256,
  envelopeBytes: MIB,
  /** A document with references, or a lookup table: both are held whole. */
  documentBytes: 64 * MIB,
  dropBytes: 20 * 1024 * MIB,
  archiveMembers: 250_000,
  /** How much of its text a reject keeps. */
  excerptBytes: 8 * 1024,
  issuesPerRecord: 20,
} as const;

/** A limit as messages name it: `16 MiB`. */
export function sizeText(bytes: number): string {
  return bytes >= 1024 * MIB ? `${bytes / (1024 * MIB)} GiB` : `${bytes / MIB} MiB`;
}
