// Ways round the inner forms that the runtime gives to strings.

/** Text to keep for long. A parsed string may be a slice, which would keep all the text around it alive. */
export function ownCopy(text: string): string {
  return Object.keys({ [text]: 0 })[0]!;
}

/** `charCodeAt`, without looking that method up on each form, which takes longer than the call. */
export function unitAt(text: string, at: number): number {
  return String.prototype.charCodeAt.call(text, at);
}
