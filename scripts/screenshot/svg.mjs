const CELL = { width: 9, height: 20, baseline: 15 };
const MARGIN = 18;
const CAPTION = 26;
const BACKGROUND = '#1b1f27';
const FOREGROUND = '#dde2ea';
const COLOURS = ['#4b5263', '#f0777f', '#9ed082', '#e9c77f', '#6cb6ff', '#cf8ee8', '#5fc6d3', FOREGROUND];
const FONTS = 'Menlo, Consolas, DejaVu Sans Mono, monospace';

// Box characters leave gaps in most fonts, so they are drawn as lines. Each path starts at the middle of its cell.
const [dx, dy] = [CELL.width / 2, CELL.height / 2];
const corner = (right, down) => `m${right * dx} 0q${-right * dx} 0 ${-right * dx} ${down * dx}v${down * (dy - dx)}`;
const BOX_LINES = {
  '─': `m${-dx} 0h${CELL.width}`,
  '│': `m0 ${-dy}v${CELL.height}`,
  '╭': corner(1, 1),
  '╮': corner(-1, 1),
  '╰': corner(1, -1),
  '╯': corner(-1, -1),
};

function styleOf(cell) {
  const colour = cell.isFgPalette() ? COLOURS[cell.getFgColor() % 8] : FOREGROUND;
  return { colour, isBold: Boolean(cell.isBold()), isDim: Boolean(cell.isDim()), isInverse: Boolean(cell.isInverse()) };
}

/** The cells of an emulated terminal's window, by row, without the empty rows at its end. */
export function cellsOf({ buffer: { active }, rows, cols }) {
  const lines = Array.from({ length: rows }, (_, y) => active.getLine(active.baseY + y));
  const used = lines.slice(0, lines.findLastIndex((line) => line.translateToString(true).trim()) + 1);
  const read = (cell) => ({ character: cell.getChars() || ' ', style: styleOf(cell) });
  return used.map((line) => Array.from({ length: cols }, (_, x) => read(line.getCell(x))));
}

/** Neighbouring cells that can be drawn as one element. */
function runsOf(row) {
  const runs = [];
  for (const [column, { character, style }] of row.entries()) {
    const isLine = character in BOX_LINES;
    const key = JSON.stringify([style, isLine]);
    if (runs.at(-1)?.key !== key) runs.push({ key, style, isLine, cells: [] });
    runs.at(-1).cells.push({ character, x: column * CELL.width });
  }
  return runs;
}

const isInked = ({ character }) => character !== ' ';

function drawRun({ style: { colour, isBold, isDim, isInverse }, isLine, cells }, y) {
  const opacity = isDim ? ' opacity=".6"' : '';
  if (isLine) {
    const path = cells.map(({ character, x }) => `M${x + dx} ${y + dy}${BOX_LINES[character]}`).join('');
    return `<path d="${path}" fill="none" stroke="${colour}"${opacity}/>`;
  }
  const area = `x="${cells[0].x}" y="${y}" width="${cells.length * CELL.width}" height="${CELL.height}"`;
  const highlight = isInverse ? `<rect ${area} fill="${colour}"${opacity}/>` : '';
  const inked = cells.slice(cells.findIndex(isInked), cells.findLastIndex(isInked) + 1);
  if (!cells.some(isInked)) return highlight;
  // Every character gets its own x, so the columns line up in whatever font the reader has.
  const place = `x="${inked.map(({ x }) => x).join(' ')}" y="${y + CELL.baseline}"`;
  const look = `fill="${isInverse ? BACKGROUND : colour}"${isBold ? ' font-weight="bold"' : ''}${opacity}`;
  const text = inked.map(({ character }) => character.replace(/[<>&]/, (sign) => `&#${sign.charCodeAt(0)};`)).join('');
  return `${highlight}<text ${place} ${look}>${text}</text>`;
}

/** One picture of these windows, side by side, each under its caption. */
export function toSvg(title, windows) {
  const height = CAPTION + Math.max(...windows.map(({ rows }) => rows.length)) * CELL.height + 2 * MARGIN;
  const parts = [];
  let left = 0;
  for (const { caption, rows } of windows) {
    const width = rows[0].length * CELL.width + 2 * MARGIN;
    parts.push(
      `<rect x="${left}" width="${width}" height="${height}" rx="10" fill="${BACKGROUND}"/>`,
      `<text x="${left + width / 2}" y="${CAPTION}" text-anchor="middle" fill="${COLOURS[4]}" font-weight="bold">${caption}</text>`,
      `<g transform="translate(${left + MARGIN} ${CAPTION + MARGIN})">`,
      ...rows.map((row, y) => runsOf(row).reduce((svg, run) => svg + drawRun(run, y * CELL.height), '')),
      '</g>',
    );
    left += width + MARGIN;
  }
  const size = `width="${left - MARGIN}" height="${height}" viewBox="0 0 ${left - MARGIN} ${height}"`;
  const start = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="${FONTS}" font-size="15" xml:space="preserve">`;
  return [start, `<title>${title}</title>`, ...parts, '</svg>\n'].join('\n');
}
