// All that the page shows follows from the part of its address after "#", so
// that Back works and any view can be bookmarked.

const DEFAULTS = { view: "pairs", pair: "", link: "", reason: "", mode: "trees", order: "", fit: "", rule: "", cause: "", q: "", find: "", sort: "coverage", class: "" };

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

let lastFiltered = {};

function filteredPairs(state) {
  const key = JSON.stringify([state.q, state.rule, state.cause]);
  if (key !== lastFiltered.key) {
    const wanted = linkFilter(state);
    lastFiltered = { key, pairs: searchPairs(state.q).filter((pair) => !wanted || pair.links.some(wanted)) };
  }
  return lastFiltered.pairs;
}

// selection resolves a state to the pairs on show and the chosen pair, link and
// reason. Under a filter, the first link that it lets through is chosen.
function selection(state) {
  const shown = filteredPairs(state), wanted = linkFilter(state);
  const at = Math.max(shown.findIndex((pair) => String(pair.number) === state.pair), 0), pair = shown[at];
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
