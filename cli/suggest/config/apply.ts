import { Editor } from './editor.js';
import type { Texts } from './load.js';
import { applyEdits, overlap, type Edit, type SourceFile } from './source-file.js';

/** Anything that edits one module. */
export interface Editing {
  file: SourceFile;
  edits(editor: Editor): Edit[] | Promise<Edit[]>;
}

/** The texts with some changes made. One that touches the text of an earlier one is not `applied`. */
export async function applyChanges<C extends Editing>(
  texts: Texts,
  changes: C[],
): Promise<{ texts: Texts; applied: C[] }> {
  const result = new Map(texts);
  const applied: C[] = [];
  for (const file of new Set(changes.map((change) => change.file))) {
    const editor = new Editor(file);
    const edits: Edit[] = [];
    for (const change of changes.filter((one) => one.file === file)) {
      const own = await change.edits(editor);
      if (own.some((edit) => edits.some((other) => overlap(edit, other)))) continue;
      edits.push(...own);
      applied.push(change);
    }
    const lineBreak = file.text.includes('\r\n') ? '\r\n' : '\n';
    const all = [...edits, ...(await editor.preamble(edits))];
    result.set(
      file.path,
      applyEdits(
        file.text,
        all.map((edit) => ({ ...edit, text: edit.text.replace(/\r?\n/g, lineBreak) })),
      ),
    );
  }
  return { texts: result, applied };
}
