import { placeOf } from '../reject-report.js';
import { counted } from '../terminal.js';
import { findBadValue } from './bad-value.js';
import type { Cause } from './findings.js';
import { clip, markup, type Html } from './html.js';

const AROUND = 240;
const LONGEST_MESSAGE = 700;

/** One cause of rejects, with its first few examples. */
export function showCause({ name, count, examples }: Cause, isOpen: boolean): Html {
  const { message } = examples[0]!.issue;
  return markup`<details${isOpen && markup` open`}>
    <summary><span class="count">${counted(count, 'time')}</span> <code>${clip(name, 200)}</code>
    <span class="message">${withCode(message)}</span></summary>
    <ul>${examples.map((example) => showExample(example, message))}</ul></details>`;
}

function showExample({ reject, issue }: Cause['examples'][number], shownAbove: string): Html {
  const { raw, line, column } = reject;
  const file = placeOf(reject).slice(0, -`:${line}:${column}`.length);
  const bad = findBadValue(reject, issue);
  const before = raw.slice(0, bad?.from);
  const text = bad
    ? markup`${before.length > AROUND ? `…${before.slice(-AROUND).replace(/^\p{Cs}/u, '')}` : before}<mark>${clip(raw.slice(bad.from, bad.to), AROUND)}</mark>${clip(raw.slice(bad.to), AROUND)}`
    : clip(raw, 2 * AROUND);
  return markup`<li><p class="place"><code>${clip(file, 300)}</code>, line ${line}${column > 1 && `, column ${column}`}</p>
    ${issue.message !== shownAbove && markup`<p class="message">${withCode(issue.message)}</p>`}
    ${raw !== '' && markup`<pre>${text}</pre>`}</li>`;
}

/** Messages put the names of options in backticks. Those inside a quoted value are the value's own. */
function withCode(message: string): Html {
  const pieces = clip(message, LONGEST_MESSAGE).split(/("(?:[^"\\]|\\.)*"|`[^`]+`)/);
  return markup`${pieces.map((piece, i) => (i % 2 === 1 && piece[0] === '`' ? markup`<code>${piece.slice(1, -1)}</code>` : piece))}`;
}
