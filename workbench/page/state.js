// All that the page shows follows from the part of its address after "#", so
// that Back works and any view can be bookmarked.

const DEFAULTS = { view: "pairs", pair: "", link: "", reason: "", mode: "trees", order: "", fit: "", rule: "", cause: "", q: "", find: "", sort: "coverage", class: "" };

// The script that starts a page defines VIEWS and filteredPairs. The live page also replaces these, which add nothing to a report.
const extras = {
  prepare: undefined, // resolves when all that a state shows is at hand
  loadRows: undefined, // and this when some pairs can be listed
  listTools: () => undefined, rowMarks: () => undefined, pairTools: () => undefined, linkTools: () => undefined, ruleTools: () => undefined,
  wordLink: () => undefined, // returns the wrap of runningText for a side
  editing: () => undefined, // returns what the drawing needs while links are corrected
  shortcuts: () => ({}),
};

function currentState() {
  const state = { ...DEFAULTS, ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };
  return Object.hasOwn(VIEWS, state.view) ? state : { ...state, view: DEFAULTS.view };
}

function address(changes) {
  const entries = Object.entries({ ...currentState(), ...changes }).filter(([name, value]) => String(value) !== DEFAULTS[name]);
  return "#" + new URLSearchParams(entries);
}

// go moves to a state. A small step replaces the last one in the history.
function go(changes, { small = false } = {}) {
  history[small ? "replaceState" : "pushState"](null, "", address(changes));
  render();
}

// orderOf says whether both sides run left to right. While lines are corrected they do, or the two ends of a link would seldom be in sight together.
const orderOf = (state) => state.order || (state.correct && state.mode !== "matrix" ? "parallel" : "own");

const NO_LINK = { link: "", reason: "" };
const NO_FILTER = { rule: "", cause: "", q: "" };

// pairsAddress leads to the pairs, with no filter or selection but those given.
const pairsAddress = (changes) => address({ view: "pairs", pair: "", ...NO_LINK, ...NO_FILTER, ...changes });

// linkFilter returns the test of the links that the state asks for, if it asks for any.
function linkFilter(state) {
  const rule = report.rules[state.rule - 1], cause = report.causes.find((each) => each.id === state.cause);
  if (rule) return (link) => link.state !== "missed" && link.reasons.some((reason) => reason.rule === rule);
  if (cause) return (link) => link.cause === cause;
  return undefined;
}

// selection resolves a state to the pairs on show and the chosen pair, link and
// reason. Under a filter, the first link that it lets through is chosen.
function selection(state) {
  const shown = filteredPairs(state), wanted = linkFilter(state), number = Number(state.pair || NaN);
  const at = Math.max(shown.findIndex((pair) => pair.number === number), 0), pair = shown[at];
  const link = pair?.links.find((each) => each.id === state.link) ?? (wanted && pair?.links.find(wanted));
  const reasons = link?.reasons ?? [];
  const reason = reasons[state.reason] ?? reasons.find((each) => String(each.rule?.number) === state.rule) ?? reasons[0];
  return { shown, at, pair, link, reason };
}

function stepPair(by) {
  const { shown, at } = selection(currentState());
  if (shown[at + by]) go({ pair: shown[at + by].number, ...NO_LINK }, { small: true });
}

function stepLink(by) {
  const { pair, link } = selection(currentState());
  if (!pair?.links.length) return;
  const from = link ? pair.links.indexOf(link) : Math.min(-by, 0);
  chooseLink(pair.links.at((from + by) % pair.links.length));
}

const chooseLink = (link) => go({ link: link.id, reason: "" }, { small: true });
