export interface Bar {
  group: string;
  label: string;
  value: number;
  ours: boolean;
}

const WIDTH = 640;
const LEFT = 180;
const ROW = 24;

/** Horizontal bars in groups, as SVG. */
export function drawChart(title: string, bars: Bar[]): string {
  const scale = (WIDTH - LEFT - 50) / Math.max(...bars.map(({ value }) => value));
  const shapes = [`<text x="12" y="24" font-size="15" font-weight="bold">${title}</text>`];
  let y = 36;
  bars.forEach(({ group, label, value, ours }, i) => {
    if (group !== bars[i - 1]?.group) {
      shapes.push(`<text x="12" y="${y + 22}" font-weight="bold">${group}</text>`);
      y += ROW + 6;
    }
    const length = Math.round(value * scale);
    shapes.push(
      `<text x="${LEFT - 8}" y="${y + 14}" text-anchor="end">${label}</text>`,
      `<rect x="${LEFT}" y="${y}" width="${length}" height="18" fill="${ours ? '#2563eb' : '#9ca3af'}"/>`,
      `<text x="${LEFT + length + 6}" y="${y + 14}">${value.toFixed(0)}</text>`,
    );
    y += ROW;
  });
  const frame = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 10}" font-family="sans-serif" font-size="13">`;
  return [frame, '<rect width="100%" height="100%" fill="#fff"/>', ...shapes, '</svg>', ''].join('\n');
}
