// Correcting the links of a pair. Every change is saved before it shows.

const corrections = inTurn();
const undoable = []; // what this tab has changed: each annotation as it was, with the tag of what replaced it
let pen = "sure", picked, correcting = 0;

// linksOfUser maps each link of the user to its kind. Those of an untouched pair start as the model's.
function linksOfUser(pair) {
  const { sure, possible } = pair.packed.annotation;
  if (!pair.stage) return new Map(pair.findings.filter((link) => link.state !== "missed").map((link) => [link.id, "sure"]));
  return new Map([...[...idsOf(sure)].map((id) => [id, "sure"]), ...[...idsOf(possible)].map((id) => [id, "possible"])]);
}

function annotationOf(links, stage) {
  const of = (wanted) => [...links].filter(([, kind]) => kind === wanted).map(([id]) => id.split("-").map(Number));
  return { sure: of("sure"), possible: of("possible"), stage };
}

// inCorrectionTurn runs a job after those of the keys that were pressed before it. It resolves to an error, if there is one.
function inCorrectionTurn(job) {
  correcting++;
  return corrections(() => saving(report.goldFile, job)).finally(() => { correcting--; });
}

// send saves an annotation, and returns its tag. The pair has that tag at once, though its links are fetched again only later.
async function send(annotation) {
  const { packed } = livePair(annotation.number), tag = await call("annotate", annotation);
  packed.annotation.tag = tag;
  return tag;
}

// annotate saves what change makes of the user's links. If it does not follow another change of this tab, it is of the pair as that was on show.
function annotate(pair, change) {
  const seen = correcting === 0 ? pair.packed.annotation?.tag : undefined;
  return inCorrectionTurn(async () => {
    await loadLinks(pair);
    const before = { ...pair.packed.annotation };
    const tag = await send({ ...before, tag: seen ?? before.tag, ...change(linksOfUser(pair)) });
    undoable.push({ ...before, tag });
  });
}

// toggleLink removes a link of this kind, and otherwise makes it one.
function toggleLink(pair, id, kind) {
  picked = undefined;
  go({ link: id, reason: "" }, { small: true });
  annotate(pair, (links) => {
    if (links.get(id) === kind) links.delete(id);
    else links.set(id, kind);
    return annotationOf(links, pair.stage || "begun");
  });
}

function markDone(pair) {
  annotate(pair, (links) => annotationOf(links, "done"));
  stepPair(1);
}

function undoCorrection() {
  if (undoable.length + correcting === 0) return;
  const asked = currentState().pair;
  inCorrectionTurn(async () => {
    const last = undoable.pop();
    if (!last) return;
    await send(last);
    if (asked !== String(last.number)) go({ pair: last.number, ...NO_LINK }, { small: true });
  });
}

// editing gives the drawing the user's links, and what a click does to them. Shift takes the other pen.
function editing({ pair, link: chosen }, state) {
  if (picked?.pair !== pair || !state.correct) picked = undefined;
  if (!state.correct || live.gold.fixed) return undefined;
  const mine = linksOfUser(pair);
  const kind = (link) => {
    const made = link.state !== "missed";
    if (!mine.has(link.id)) return made ? "dropped" : "unmade";
    return mine.get(link.id) === "possible" ? "maybe" : made ? "sure" : "added";
  };
  const links = pair.findings.map((link) => ({ ...link, kind: kind(link) })).filter((link) => link.kind !== "unmade" || link.id === chosen?.id);
  const press = (link, event) => toggleLink(pair, link.id, event.shiftKey === (pen === "sure") ? "possible" : "sure");
  const pick = (side, position, event) => {
    if (picked && picked[side] === undefined) return press(linkOf(SIDES.map((each) => (each === side ? position : picked[each]))), event);
    picked = picked?.[side] === position ? undefined : { pair, [side]: position };
    return render();
  };
  const hint = state.mode === "matrix" ? "Click a cell to add or remove its link." : "Click a word and then its partner to link them. Click a link to remove it.";
  return {
    links, link: links.find((link) => link.id === chosen?.id), reason: undefined, press, pick, picked, kinds: ["sure", "added", "maybe", "dropped"],
    hint: `${hint} Or move with the arrow keys, and press s or p.`,
  };
}

function setCorrecting(on) {
  go({ correct: on ? "yes" : "" }, { small: true });
  if (on) document.activeElement.blur();
}

// A button that kept the focus would take Space from the links.
main.addEventListener("click", (event) => {
  if (event.detail > 0 && currentState().correct) event.target.closest("#pair button")?.blur();
});

function pairTools(pair, state) {
  const start = button("correct", "Correct links", () => setCorrecting(!state.correct), { "aria-pressed": String(Boolean(state.correct)) });
  const stage = html("span", { id: "stage", class: `badge ${pair.stage}` }, pair.stage || "not annotated");
  if (live.gold.fixed) return state.correct ? html("div", { class: "toolbar" }, start, html("span", { class: "bad" }, live.gold.fixed)) : html("div", { class: "toolbar" }, start, stage);
  const choosePen = (kind, text) => button(`pen-${kind}`, text, () => {
    pen = kind;
    render();
  }, { "aria-pressed": String(pen === kind) });
  return html("div", { class: "toolbar" }, start, Boolean(state.correct) && [
    html("span", { class: "group" }, choosePen("sure", "Sure"), choosePen("possible", "Possible")),
    button("undo-link", "Undo", undoCorrection, { disabled: undoable.length === 0 }),
    button("clear-pair", "Reset", () => annotate(pair, () => annotationOf(new Map(), "")), { disabled: !pair.stage, title: "Take this pair out of the gold" }),
    button("done", pair.stage === "done" ? "Next" : "Done, next", () => markDone(pair), { class: "primary" }),
  ], stage);
}

// cursorOf returns the cell that the keys work on. It follows the address, which is ahead of the drawing.
const cursorOf = (pair, state) => (pair.listed ? cellOf(pair, state.link) : undefined);

function moveCursor(pair, state, side, by) {
  if (!pair.listed || SIDES.some((each) => pair[each].words.length === 0)) return;
  const from = cursorOf(pair, state), to = { ...(from ?? linkOf([0, 0])) };
  if (from) to[side] = Math.min(Math.max(to[side] + by, 0), pair[side].words.length - 1);
  picked = undefined;
  chooseLink(linkOf([to.source, to.target]));
}

function correctingKeys(pair, state) {
  const right = pair.listed && pair.target.rtl && orderOf(state) !== "parallel" ? -1 : 1;
  const toggleAs = (kind) => () => cursorOf(pair, state) && toggleLink(pair, state.link, kind);
  return {
    ArrowDown: () => moveCursor(pair, state, "source", 1), ArrowUp: () => moveCursor(pair, state, "source", -1),
    ArrowRight: () => moveCursor(pair, state, "target", right), ArrowLeft: () => moveCursor(pair, state, "target", -right),
    n: () => stepLink(1), b: () => stepLink(-1),
    s: toggleAs("sure"), " ": toggleAs("sure"), p: toggleAs("possible"),
    d: () => markDone(pair), u: undoCorrection,
    ...(picked && { Escape: () => { picked = undefined; render(); } }),
  };
}
