const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const rawJSON = (JSON as { rawJSON?: (text: string) => unknown }).rawJSON;

/** A JSON number whose digits a JavaScript number would change, such as `9007199254740993` or `1.10`. */
export class ExactNumber {
  /** The number as JSON. */
  readonly text: string;

  constructor(text: string) {
    if (!JSON_NUMBER.test(text)) throw new TypeError(`${JSON.stringify(text)} is not a JSON number.`);
    this.text = text;
  }

  /** The nearest JavaScript number. */
  valueOf(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }

  /** The digits: as a number where the runtime has `JSON.rawJSON` (Node 22 and later), else as text. */
  toJSON(): unknown {
    return rawJSON ? rawJSON(this.text) : this.text;
  }
}
