// Draws a pair as a grid: a row for each source word and a column for each target word.

const CELL = 22, HEADING_SIZE = 13;

// drawMatrix draws the links as marks, over squares whose area is the probability.
function drawMatrix(pair, links, { order, link: chosen, reason, plain, press }) {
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
    return svg("g", { class: classes("link cell", kind, link === chosen && "chosen", link.id === reason?.anchor?.id && "source-anchor"), ...(!plain && pressable(pair, link, chosen, press)) },
      svg("title", {}, describe(pair, link)), square(link, CELL, { class: "reach" }),
      drawMark(kind, cx, cy) || svg("circle", { class: "mark", cx, cy, r: 4.5 }));
  };
  const pressCell = (event) => {
    const box = event.target.getBoundingClientRect(), place = (part, size) => Math.min(Math.max(Math.floor(part * size), 0), size - 1);
    const column = place((event.clientX - box.left) / box.width, columns);
    press(linkOf([place((event.clientY - box.top) / box.height, rows), reversed ? columns - 1 - column : column]), event);
  };
  const lines = Array.from({ length: rows + 1 }, (_, row) => `M${left} ${top + CELL * row}h${CELL * columns}`)
    .concat(Array.from({ length: columns + 1 }, (_, column) => `M${left + CELL * column} ${top}v${CELL * rows}`));

  return canvas({ width: left + CELL * columns + MARGIN, height: top + CELL * rows + MARGIN },
    { class: "matrix", role: "group", "aria-label": `Pair ${pair.number} as a matrix` },
    chosen && svg("path", { class: "band", d: `M${left} ${y(chosen.source)}h${CELL * columns}M${x(chosen.target)} ${top}v${CELL * rows}`, "stroke-width": CELL }),
    svg("path", { class: "grid", d: lines.join("") }),
    !plain && pair.posteriors.map((cell) => svg("g", {}, svg("title", {}, `${cell.id}: probability ${cell.joint.toFixed(2)}`),
      square(cell, (CELL - 1) * Math.sqrt(cell.joint), { class: "posterior" }))),
    !press && pair.possible.map((cell) => svg("path", { class: "possible", d: `M${x(cell.target) + CELL / 2} ${y(cell.source) - CELL / 2}h-7l7 7z` })),
    press && svg("rect", { id: "cells", x: left, y: top, width: CELL * columns, height: CELL * rows, onclick: pressCell }), links.map(drawCell),
    svg("g", { class: "headings of-rows" }, svg("rect", { x: -1, y: top, width: left, height: CELL * rows + 1 }), pair.source.words.map(rowHeading)),
    svg("g", { class: "headings of-columns" }, svg("rect", { y: -1, width: left + CELL * columns + 1, height: top }), pair.target.words.map(columnHeading)));
}

// keepHeadings holds the words of a matrix in sight as its frame scrolls.
function keepHeadings({ target: frame }) {
  const drawing = frame.querySelector(".matrix");
  if (!drawing) return;
  const toUnits = drawing.getScreenCTM().inverse(), { left, top } = frame.getBoundingClientRect(), corner = new DOMPoint(left, top).matrixTransform(toUnits);
  drawing.style.setProperty("--left", `${Math.max(corner.x, 0)}px`);
  drawing.style.setProperty("--top", `${Math.max(corner.y, 0)}px`);
}

function drawMatrixLegend(pair, kinds, plain) {
  const entry = (text, ...shapes) => html("span", {}, canvas({ width: 14, height: 14 }, { "aria-hidden": "true" }, shapes), text);
  return html("span", { class: "legend" },
    kinds.map((kind) => entry(KINDS[kind], svg("g", { class: `link cell ${kind}` }, drawMark(kind, 7, 7) || svg("circle", { class: "mark", cx: 7, cy: 7, r: 4.5 })))),
    kinds.includes("missed") && entry("possible in gold", svg("path", { class: "possible", d: "M11 3h-8l8 8z" })),
    report.probabilistic && !plain && entry("area is probability", svg("rect", { class: "posterior", width: 14, height: 14 })));
}
