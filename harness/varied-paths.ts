/** The paths at which some JSON records have more than one type, null aside. */
export function variedPaths(records: readonly string[]): string[] {
  const types = new Map<string, Set<string>>();
  function visit(value: unknown, path: string): void {
    if (value === null) return;
    types.set(
      path,
      (types.get(path) ?? new Set<string>()).add(Array.isArray(value) ? 'array' : typeof value),
    );
    if (typeof value !== 'object') return;
    for (const [key, member] of Object.entries(value))
      visit(member, Array.isArray(value) ? `${path}[]` : `${path}.${key}`);
  }
  for (const record of records) visit(JSON.parse(record), '');
  return [...types].flatMap(([path, seen]) => (seen.size > 1 ? path : []));
}
