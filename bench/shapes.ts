import { rmSync } from 'node:fs';
import { SHAPES, type Shape } from './awkward-shapes.js';
import { feedFile, measure, median, oneshapeRun, writePieces, type Measure } from './workshop.js';

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const MOST_OVER_TWIN = 2;
const MOST_GROWTH = 12;

type Cost = Pick<Measure, 'cpuSeconds' | 'peakMegabytes'>;

/** The awkward drop's cost and then its twin's, measured in turn. */
function costsOf(shape: Shape, times: number): [Cost, Cost] {
  const programs = (['awkward', 'plain'] as const).map((kind) => {
    const file = writePieces(`${kind}.json`, shape[kind](times * shape.bytes));
    return { file, args: oneshapeRun(file, feedFile((kind === 'plain' && shape.plainFeed) || shape.feed)) };
  });
  const rounds = Array.from({ length: ROUNDS }, () => programs.map(({ args }) => measure(args)));
  for (const { file } of programs) rmSync(file);
  return programs.map((_, i) => ({
    cpuSeconds: median(rounds.map((round) => round[i]!.cpuSeconds)),
    peakMegabytes: median(rounds.map((round) => round[i]!.peakMegabytes)),
  })) as [Cost, Cost];
}

/** Each awkward shape over its plain twin, at 1 and 10 times its size, as the rows of a Markdown table. */
export function shapes({ only }: { only?: string }): void {
  console.log('| shape | time, 1× | time, 10× | memory, 1× | memory, 10× | growth in time | in memory |');
  for (const shape of SHAPES.filter(({ name }) => new RegExp(only ?? '').test(name))) {
    const sizes = [1, 10].map((times) => costsOf(shape, times));
    const kinds = ['cpuSeconds', 'peakMegabytes'] as const;
    const overTwin = kinds.flatMap((kind) => sizes.map(([awkward, plain]) => awkward[kind] / plain[kind]));
    const growth = kinds.map((kind) => sizes[1]![0][kind] / sizes[0]![0][kind]);
    const met = Math.max(...overTwin) <= MOST_OVER_TWIN && Math.max(...growth) <= MOST_GROWTH;
    if (!met) process.exitCode = 1;
    const cells = [...overTwin, ...growth].map((ratio) => ratio.toFixed(2));
    console.log(`| ${shape.name} | ${cells.join(' | ')} |${met ? '' : ' MISSED'}`);
  }
}
