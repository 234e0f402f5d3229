// Draws a pair as a grid: a row for each source word and a column for each target word.

const CELL = 22, HEADING_SIZE = 13;

// drawMatrix draws the links as marks, over squares whose area is the probability.
function drawMatrix(pair, links, { order, link: chosen, reason, plain }) {
  const label = (word) => shorten(word.form, 18);
  const room = (sentence) => largest(sentence.words.map((word) => textWidth(label(word), HEADING_SIZE))) + 14;
  const rows = pair.source.words.length, columns = pair.target.words.length;
  const left = room(pair.source), top = room(pair.target), reversed = pair.target.rtl && order !== "parallel";
  const x = (column) => left + CELL * ((reversed ? columns - 1 - column : column) + 0.5), y = (row) => top + CELL * (row + 0.5);
  const square = (cell, side, attributes) =>
    svg("rect", { x: x(cell.target) - side / 2, y: y(cell.source) - side / 2, width: side, height: side, ...attributes });

  const columnHeading = (word, at) => {
    const place = UNSPACED.test(word.form) ? { class: "upright" } : { transform: `rotate(-90 ${x(at)} ${top - 7})`, dy: 4.5 };
    return svg("g", { class: classes("heading", at === chosen?.target && "on") },
      svg("text", { x: x(at), y: top - 7, lang: pair.target.language, ...place }, label(word)));
  };
  const rowHeading = (word, at) => svg("g", { class: classes("heading row", at === chosen?.source && "on") },
    svg("text", { x: left - 7, y: y(at) + 4.5, lang: pair.source.language }, label(word)));
  const drawCell = (link) => {
    const kind = kindOf(link, reason), [cx, cy] = [x(link.target), y(link.source)];
    return svg("g", { class: classes("link cell", kind, link === chosen && "chosen", link.id === reason?.anchor?.id && "source-anchor"), ...(!plain && pressable(pair, link, chosen)) },
      svg("title", {}, describe(pair, link)), square(link, CELL, { class: "reach" }),
      drawMark(kind, cx, cy) || svg("circle", { class: "mark", cx, cy, r: 4.5 }));
  };
  const lines = Array.from({ length: rows + 1 }, (_, row) => `M${left} ${top + CELL * row}h${CELL * columns}`)
    .concat(Array.from({ length: columns + 1 }, (_, column) => `M${left + CELL * column} ${top}v${CELL * rows}`));

  return canvas({ width: left + CELL * columns + MARGIN, height: top + CELL * rows + MARGIN },
    { class: "matrix", role: "group", "aria-label": `Pair ${pair.number} as a matrix` },
    chosen && svg("path", { class: "band", d: `M${left} ${y(chosen.source)}h${CELL * columns}M${x(chosen.target)} ${top}v${CELL * rows}`, "stroke-width": CELL }),
    svg("path", { class: "grid", d: lines.join("") }),
    !plain && pair.posteriors.map((cell) => svg("g", {}, svg("title", {}, `${cell.id}: probability ${cell.joint.toFixed(2)}`),
      square(cell, (CELL - 1) * Math.sqrt(cell.joint), { class: "posterior" }))),
    pair.possible.map((cell) => svg("path", { class: "possible", d: `M${x(cell.target) + CELL / 2} ${y(cell.source) - CELL / 2}h-7l7 7z` })),
    pair.source.words.map(rowHeading), pair.target.words.map(columnHeading), links.map(drawCell));
}

function drawMatrixLegend(pair, plain) {
  const entry = (text, ...shapes) => html("span", {}, canvas({ width: 14, height: 14 }, { "aria-hidden": "true" }, shapes), text);
  const kinds = pair.hasGold ? Object.keys(KINDS) : ["found", "anchor"];
  return html("span", { class: "legend" },
    kinds.map((kind) => entry(KINDS[kind], svg("g", { class: `link cell ${kind}` }, drawMark(kind, 7, 7) || svg("circle", { class: "mark", cx: 7, cy: 7, r: 4.5 })))),
    pair.hasGold && entry("possible in gold", svg("path", { class: "possible", d: "M11 3h-8l8 8z" })),
    report.probabilistic && !plain && entry("area is probability", svg("rect", { class: "posterior", width: 14, height: 14 })));
}
