// The pairs of the live page, which are fetched as they are needed.

// LivePair holds the last that the server said of a pair: its row in a list, and perhaps its links.
class LivePair extends Pair {
  constructor(number) {
    super({ number }, []);
    this.findings = [];
  }

  takeRow(packed, { strings, version }) {
    if (this.explained === version || this.listed > version) return; // a reply may come after a later one
    Object.assign(this, { packed: { ...this.packed, ...packed, posteriors: this.packed.posteriors ?? [], possible: this.packed.possible ?? [] }, strings, listed: version });
  }

  // takeLinks gives a kind to the links that a report would not have.
  takeLinks(packed, { strings, version }) {
    Object.assign(this, { packed, strings, listed: version, explained: version });
    const gained = idsOf(packed.gained), lost = idsOf(packed.lost);
    this.findings = packed.links.map(unpackLink).map((link) => {
      const unmade = link.state === "missed" && link.verdict !== "sure";
      const change = (gained.has(link.id) && "gained") || (lost.has(link.id) && "lost");
      const error = link.verdict === "wrong" ? !unmade : link.state === "missed" && !unmade;
      return { ...link, change, kind: (!error && change) || (unmade ? "unmade" : undefined) };
    });
  }

  // A link that is neither made nor sure shows while it is chosen.
  get links() { return this.findings.filter((link) => link.kind !== "unmade" || link.id === this.asked); }
  get errors() { return this.packed.errors; }
  get hasGold() { return this.packed.hasGold; }
  get stage() { return this.packed.annotation.stage; }
  firstLink(wanted) { return pairByNumber.get(this.number)?.firstLink(wanted); }
}

const idsOf = (packedLinks) => new Set(packedLinks.map((link) => linkOf(link).id));
const livePairs = [];
const livePair = (number) => (livePairs[number] ??= new LivePair(number));

// takeRows keeps the pairs of a reply, and returns them.
function takeRows(reply) {
  return reply.pairs.map((packed) => {
    livePair(packed.number).takeRow(packed, reply);
    return livePair(packed.number);
  });
}

async function loadRows(wanted) {
  const numbers = wanted.filter((pair) => pair.listed !== live.version).map((pair) => pair.number);
  if (numbers.length > 0) takeRows(await call("rows", numbers));
}

// cellOf returns the link that an id names in a pair, if there is one.
function cellOf(pair, id) {
  const ends = /^(\d+)-(\d+)$/.exec(id)?.slice(1).map(Number);
  return ends && SIDES.every((side, at) => ends[at] < pair[side].words.length) ? linkOf(ends) : undefined;
}

// loadLinks explains a pair, with any link that is asked about. The reasons name the rules of one version of the state.
async function loadLinks(pair, id = "", signal = undefined) {
  const asked = pair.listed && cellOf(pair, id);
  while (pair.explained !== live.version || (asked && !pair.findings.some((link) => link.id === asked.id))) {
    const reply = await call("pair", { number: pair.number, link: asked ? [asked.source, asked.target] : undefined }, signal);
    if (reply.version === live.version) pair.takeLinks(reply.pairs[0], reply);
    else await sync();
  }
}

// The survey explains a sample. It takes a second or two, so it is made only for a view that needs it.
let survey = {};

// loadSurvey gives the rules their figures and examples, and the errors their counts. Corrections outdate only a fresh one.
function loadSurvey(fresh) {
  if (survey.fit === live.fit.id && (!fresh || survey.version === live.version)) return survey.done;
  survey.controller?.abort();
  const own = { fit: live.fit.id, version: live.version, controller: new AbortController() };
  own.done = call("survey", {}, own.controller.signal).then(async (reply) => {
    if (reply.fit !== live.fit.id) return sync();
    reply.rules.forEach((rule, at) => Object.assign(report.rules[at], rule));
    reply.causes.forEach((cause, at) => { report.causes[at].count = cause.count; });
    return takePairs(reply);
  }, (error) => {
    own.fit = undefined;
    throw error;
  });
  survey = own;
  return own.done;
}

let list = { pairs: [] };

// loadList fetches the pairs that a state goes through. The queue keeps its order while the user works, until the model changes.
async function loadList(state, signal) {
  const wanted = linkFilter(state);
  const key = JSON.stringify([state.show, state.q, state.rule, state.cause, (wanted || state.show) && live.fit.id, state.show === "corrected" && live.version]);
  if (key === list.key) return;
  const all = () => Array.from({ length: report.total }, (_, number) => number);
  const [numbers] = await Promise.all([state.show || state.q ? call("list", { show: state.show, search: state.q }, signal) : all(), wanted && loadSurvey(false)]);
  if (!signal.aborted) list = { key, pairs: numbers.filter((number) => !wanted || livePair(number).firstLink(wanted)).map(livePair) };
}

// filteredPairs also has the pair that the address names, so that no change takes that from under the user.
function filteredPairs(state) {
  const named = /^\d+$/.test(state.pair) && Number(state.pair) < report.total && livePair(Number(state.pair));
  return named && !list.pairs.includes(named) ? [named, ...list.pairs] : list.pairs;
}

async function preparePairs(state, signal) {
  await loadList(state, signal);
  const { shown, at, pair } = selection(state);
  if (!pair || signal.aborted) return;
  if (state.pair !== String(pair.number)) history.replaceState(null, "", address({ pair: pair.number }));
  await Promise.all([loadRows(shown.slice(listStart(at), listStart(at) + 2 * LIST_BATCH)), loadLinks(pair, state.link, signal)]);
  await loadLinks(pair, state.link, signal); // its words were needed to tell whether it has that link
  if (!signal.aborted) pair.asked = state.link;
}

const LISTS = { "": "All", queue: "Queue", corrected: "Corrected", changed: "Changed" };
const LIST_HINTS = { queue: "First the pairs that the model would learn most from", corrected: "The pairs of your gold", changed: "The pairs that the last change of the rules moved" };
const listState = (show) => ({ view: "pairs", pair: "", ...NO_LINK, ...NO_FILTER, show, ...(show === "queue" && { correct: "yes" }) });

function listTools(state) {
  return html("nav", { id: "lists", "aria-label": "Lists" }, Object.entries(LISTS).map(([show, name]) =>
    html("a", { id: `show-${show || "all"}`, href: address(listState(show)), title: LIST_HINTS[show], "aria-current": show === state.show && "true" }, name)));
}

function rowMarks(pair) {
  const { gained, lost } = pair.packed;
  return [
    pair.stage && html("span", { class: `stage ${pair.stage}` }, pair.stage === "done" ? "✓ done" : "begun"),
    gained.length + lost.length > 0 && html("span", { class: "moved" }, [gained.length > 0 && `+${gained.length}`, lost.length > 0 && `−${lost.length}`].filter(Boolean).join(" ")),
  ];
}

// changeChips lists changed links, each of which leads to its pair. The mark says whether the gold agrees with the change.
function changeChips({ total, first }, show = "") {
  const chip = (change) => {
    const good = change.verdict !== "" && change.gained === (change.verdict !== "wrong");
    const judged = change.verdict === "sure" || change.verdict === "wrong" || good;
    return html("a", { href: pairsAddress({ show, correct: "", pair: change.number, link: change.link }), class: judged && (good ? "good" : "bad") },
      change.gained ? "+ " : "− ", html("bdi", {}, change.source), " – ", html("bdi", {}, change.target), html("small", {}, ` #${change.number}`),
      judged && html("b", { title: good ? "The gold agrees" : "The gold disagrees" }, good ? " ✓" : " ✗"));
  };
  return html("p", { class: "chips" }, first.map(chip), total > first.length && html("span", { class: "quiet" }, `and ${count(total - first.length)} more`));
}
