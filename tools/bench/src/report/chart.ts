import { rounded } from './table.js';

const TITLE = "ffipkg's time divided by the peer's: left of 1x is faster";
const WIDTH = 960;
const LABEL_WIDTH = 480;
const MARGIN = 50;
const LINE_HEIGHT = 22;

function text(x: number, y: number, anchor: 'start' | 'middle' | 'end', content: string): string {
  const escaped = content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
}

export interface Bar {
  readonly label: string;
  /** Above zero. */
  readonly ratio: number;
}

/** An SVG of the ratios, on a logarithmic scale around 1. */
export function chart(bars: readonly Bar[]): string {
  const powers = bars.map(({ ratio }) => Math.log10(ratio));
  const lowest = Math.floor(Math.min(-1, ...powers));
  const highest = Math.ceil(Math.max(1, ...powers));
  const scale = (WIDTH - LABEL_WIDTH - 2 * MARGIN) / (highest - lowest);
  const x = (power: number): number => Math.round(LABEL_WIDTH + MARGIN + (power - lowest) * scale);
  const bottom = (bars.length + 2) * LINE_HEIGHT;
  const height = bottom + LINE_HEIGHT;

  const marks = [
    `<title>${TITLE}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(WIDTH / 2, LINE_HEIGHT, 'middle', TITLE),
  ];
  for (let power = lowest; power <= highest; power++) {
    marks.push(
      `<path d="M${x(power)} ${2 * LINE_HEIGHT}V${bottom}" stroke="${power === 0 ? '#333' : '#ddd'}"/>`,
      text(x(power), bottom + 15, 'middle', `${rounded(10 ** power)}x`),
    );
  }
  for (const [line, { label, ratio }] of bars.entries()) {
    const y = (line + 2.5) * LINE_HEIGHT;
    const end = x(Math.log10(ratio));
    marks.push(
      text(LABEL_WIDTH, y + 4, 'end', label),
      `<path d="M${x(0)} ${y}H${end}" stroke-width="14" stroke="${ratio <= 1 ? '#2a7ab0' : '#d9622b'}"/>`,
      text(Math.max(end, x(0)) + 5, y + 4, 'start', `${rounded(ratio)}x`),
    );
  }
  const size = `viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${marks.join('\n')}\n</svg>\n`;
}
