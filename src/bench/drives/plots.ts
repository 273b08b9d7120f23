// The pictures of docs/validation.md, as SVG.

import { scaleLinear, scaleLog } from 'd3-scale';
import { line } from 'd3-shape';
import { isMiss, type Figure } from './measurements.ts';

const [INK, MUTED, GRID, OURS, MISS] = ['#171b22', '#545d6b', '#e3e6eb', '#2a7ac4', '#c62828'];
const WIDTH = 860;

function text(x: number, y: number, words: string, more: string = ''): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${words}</text>`;
}

function rule(x1: number, y1: number, x2: number, y2: number, colour: string = GRID): string {
  return `<path d="M${x1.toFixed(1)} ${y1.toFixed(1)}L${x2.toFixed(1)} ${y2.toFixed(1)}" stroke="${colour}"/>`;
}

function sheet(title: string, height: number, parts: string[]): string {
  const attributes = `viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" fill="${INK}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${title}" ${attributes}>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(12, 22, title, 'font-size="14" font-weight="bold"'),
    ...parts,
    '</svg>\n',
  ].join('\n');
}

export function roundFigure(value: number): string {
  return value.toLocaleString(
    'en-US',
    value >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

/** A row for each figure: both values, and a dot for their ratio on a bar for the range that is allowed. */
export function ratioPlot(results: { name: string; figures: Figure[] }[]): string {
  const x = scaleLog([0.4, 2.5], [480, WIDTH - 20]);
  const end = 'text-anchor="end"';
  const rows: string[] = [text(380, 48, 'measured', end), text(450, 48, 'ours', end)];
  let y = 50;
  for (const { name, figures } of results) {
    rows.push(text(12, (y += 20), name, 'font-weight="bold"'));
    for (const figure of figures) {
      const [low, high] = (figure.tolerance ?? [1, 1]).map((ratio) => x(ratio));
      rows.push(
        text(24, (y += 17), figure.name),
        text(380, y, roundFigure(figure.measured), end),
        text(450, y, roundFigure(figure.ours), end),
        `<rect x="${low.toFixed(1)}" y="${y - 9}" width="${(high - low).toFixed(1)}" height="10" fill="${OURS}" opacity="0.18"/>`,
        `<circle cx="${x(figure.ours / figure.measured).toFixed(1)}" cy="${y - 4}" r="4" fill="${isMiss(figure) ? MISS : OURS}"/>`,
      );
    }
  }
  const grid = [0.5, 0.75, 1, 1.5, 2].flatMap((ratio) => [
    rule(x(ratio), 54, x(ratio), y + 8, ratio === 1 ? INK : GRID),
    text(x(ratio), 48, `${ratio}×`, 'text-anchor="middle"'),
  ]);
  return sheet('Ours divided by the measurement. A pale bar is the range that we aim for.', y + 20, [
    ...grid,
    ...rows,
  ]);
}

/** For each span, the share of the writes that took at least so long. */
export function latencyPlot(spans: { title: string; measured: number[]; ours: number[] }[]): string {
  const width = (WIDTH - 60) / spans.length;
  const y = scaleLinear([-4, 0], [270, 70]);
  const parts = spans.flatMap(({ title, measured, ours }, i) => {
    const x = scaleLog([0.05, 4000], [56 + i * width, 40 + (i + 1) * width]);
    const curve = (latencies: number[], style: string): string => {
      const points = Array.from({ length: 200 }, (_, step) => 0.05 * 80_000 ** (step / 199)).map(
        (ms): [number, number] => [
          x(ms),
          y(Math.max(-4, Math.log10(latencies.filter((each) => each >= ms).length / latencies.length))),
        ],
      );
      return `<path d="${line().digits(1)(points)}" fill="none" stroke-width="2" ${style}/>`;
    };
    return [
      text(x(0.05), 60, title, 'font-weight="bold"'),
      ...[0, -1, -2, -3, -4].map((power) => rule(x(0.05), y(power), x(4000), y(power))),
      ...[0.1, 10, 1000].flatMap((ms) => [
        rule(x(ms), 70, x(ms), 270),
        text(x(ms), 286, `${roundFigure(ms)} ms`, `text-anchor="middle" fill="${MUTED}"`),
      ]),
      curve(measured, `stroke="${INK}" stroke-dasharray="5 3"`),
      curve(ours, `stroke="${OURS}"`),
    ];
  });
  return sheet('The share of writes that take at least so long, on the Archive 8 TB', 300, [
    text(WIDTH - 190, 22, '╌╌ measured'),
    text(WIDTH - 90, 22, '━━ ours', `fill="${OURS}"`),
    ...['100%', '10%', '1%', '0.1%', '0.01%'].map((label, i) =>
      text(50, y(-i) + 4, label, `text-anchor="end" fill="${MUTED}"`),
    ),
    ...parts,
  ]);
}
