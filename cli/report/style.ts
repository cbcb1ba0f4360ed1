import { Html } from './html.js';

export const STYLE = new Html(`
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --text: #1b2029; --soft: #566070; --line: #dde1e8;
  --code: #f1f3f6; --good: #17703f; --bad: #b3261e; --mark: #ffd9d4; --focus: #1f5fd1;
  --c0: #b4bdca; --c1: #2a72d4; --c2: #e08a00; --c3: #12967d; --c4: #9557cf; --c5: #6b7686; --c6: #d6457a; --c7: #e3e7ed }
@media (prefers-color-scheme: dark) {
  :root { --page: #12151a; --card: #1b2027; --text: #e7eaef; --soft: #a2acbb; --line: #323a46; --code: #12161c;
    --good: #6fd49a; --bad: #ff9a90; --mark: #6b221c; --focus: #8ab4ff;
    --c0: #505b6b; --c1: #62a0f5; --c2: #f2b04b; --c3: #3fc7ac; --c4: #bb8cec; --c5: #a2acbb; --c6: #f27ba5; --c7: #303845 }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
main { max-width: 62rem; margin: 0 auto; padding: 1.5rem 1rem 3rem }
h1, h2, h3 { line-height: 1.2; margin: 0 }
h1 { font-size: 1.7rem } h2 { font-size: 1.3rem; margin: 2rem 0 .75rem } h3 { font-size: 1.1rem }
p, ul, dl, dd, pre, figure { margin: 0; padding: 0 } ul { list-style: none }
section { background: var(--card); border: 1px solid var(--line); border-radius: 10px; padding: 1rem; margin-top: 1rem }
.note, .place, dt, figcaption, thead, .legend { color: var(--soft); font-size: .9rem }
.note { margin: .25rem 0 .5rem }
code, pre { font: .87rem/1.45 ui-monospace, Menlo, Consolas, monospace; unicode-bidi: isolate }
pre { background: var(--code); border-radius: 6px; padding: .6rem .75rem; margin-top: .3rem; white-space: pre-wrap; tab-size: 2 }
mark { background: var(--mark); color: inherit; font-weight: 700; border-bottom: 2px solid var(--bad); border-radius: 2px }
.totals { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: .75rem }
.totals div { background: var(--card); border: 1px solid var(--line); border-radius: 10px; padding: .7rem 1rem }
dd { font-size: 1.6rem; font-weight: 650 } .good { color: var(--good) } .bad, .count { color: var(--bad) }
table { width: 100%; border-collapse: collapse }
th, td { border-top: 1px solid var(--line); padding: .45rem .75rem .45rem 0; text-align: left; font-weight: 400; vertical-align: top }
thead th { border-top: 0 } .fields th { width: 30% } .fields td { padding-right: 0 }
.figures :is(td, th + th) { text-align: right; white-space: nowrap; padding: .45rem 0 .45rem 1rem; font-variant-numeric: tabular-nums }
.bar { display: flex; gap: 2px; height: 10px; margin: .35rem 0 .2rem; border-radius: 5px; overflow: hidden }
.bar i { flex-basis: 3px; print-color-adjust: exact }
.legend { display: flex; flex-wrap: wrap; column-gap: 1rem } .legend b { color: var(--text); font-weight: 600 }
.legend i { display: inline-block; width: .6rem; height: .6rem; border-radius: 2px; margin-right: .35rem }
${[0, 1, 2, 3, 4, 5, 6, 7].map((n) => `.c${n} { background: var(--c${n}) }`).join(' ')}
details { border-top: 1px solid var(--line); padding: .6rem 0 } details li { margin: .6rem 0 0 1.05rem }
summary { cursor: pointer; border-radius: 4px } summary:focus-visible { outline: 2px solid var(--focus); outline-offset: 3px }
.count { font-weight: 650; margin-right: .4rem } summary .message { display: block; margin: .15rem 0 0 1.05rem }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(18rem, 100%), 1fr)); gap: .75rem; margin-top: .75rem }
@media (max-width: 36rem) { .fields :is(th, td) { display: block; width: auto } .fields th { padding-bottom: 0 } .fields td { border: 0; padding-top: 0 } }
`);
