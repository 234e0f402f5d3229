// The view in which the user asks a Prolog goal of each pair.

const queryEditor = new Editor({ id: "goal", label: "A Prolog goal", predicates: () => predicatesOf(LINK_FACTS), onapply: () => submitQuery() });
const newQuery = latest();
let asked; // the goal whose answers are on show

const EXAMPLES = [
  ["Words with two links", "link(S, T), link(S, U), T @< U"],
  ["Doubtful links", "confidence(S, T, C), C < 0.6"],
  ["Source words with no link", "source(S), \\+ link(S, _)"],
  ["Missed sure links", "sure(S, T), \\+ link(S, T)"],
  ["Words that change places", "link(A, B), next_word(A, S), link(S, T), next_word(T, B)"],
  ...(report.names.relation.length > 0 ? [["A noun becomes a verb", "link(S, T), upos(S, noun), upos(T, verb)"], ["A subject becomes an object", "nsubj(_, S), link(S, T), obj(_, T)"]] : []),
];

const queryParts = {
  stop: button("stop-query", "Stop", () => newQuery(), { hidden: true }), count: html("span", { id: "answer-count", role: "status", class: "quiet" }),
  problems: html("div", { id: "query-problems", "aria-live": "polite" }), answers: html("div", { id: "answers", class: "hits" }),
  more: button("more-answers", "Search on", () => runQuery(asked.next), { class: "more", hidden: true }),
};
const queryElement = html("div", { class: "sheet" },
  html("div", { class: "card" }, queryEditor.element,
    html("div", { class: "toolbar" },
      button("run", "Run", () => submitQuery(), { class: "primary", title: "Ctrl+Enter" }), button("export", "Export CSV", () => exportQuery()), queryParts.stop, queryParts.count),
    queryParts.problems,
    html("p", { class: "quiet" }, "The goal is asked of each pair. It may call the facts, your rules, and ",
      Object.entries(LINK_FACTS).map(([name, parts], at) => [at > 0 && ", ", html("code", {}, `${name}/${parts.split(",").length}`)]), "."),
    html("p", { class: "chips" }, EXAMPLES.map(([name, goal]) => html("a", { href: `#${new URLSearchParams({ view: "query", goal })}` }, name)))),
  queryParts.answers, queryParts.more);

function submitQuery() {
  asked = undefined;
  go({ goal: queryEditor.text.trim() });
}

// whileAsking makes a call that Stop can end, and shows its problems. It resolves to undefined if the call fails.
async function whileAsking(name, request) {
  const signal = newQuery(), show = (problems) => {
    queryEditor.mark(problems);
    queryParts.problems.replaceChildren(...problemList(queryEditor, problems));
  };
  whileAsking.last = signal;
  queryParts.stop.hidden = false;
  show([]);
  try {
    const reply = await call(name, request, signal);
    show((reply.warnings ?? []).map((message) => ({ message, warning: true })));
    return reply;
  } catch (error) {
    if (whileAsking.last === signal) show(wasStopped(error) ? [{ message: "Stopped.", warning: true }] : error.problems.length > 0 ? error.problems : [{ message: error.message }]);
    return undefined;
  } finally {
    queryParts.stop.hidden = whileAsking.last === signal;
  }
}

// hit shows a pair with some of its words marked. Marked has a set of positions for each side.
function hit(pair, marked, link, ...more) {
  const sentence = (side) => runningText(pair[side], (word) => (marked[side].has(word.position) ? html("mark", {}, wordLink(side)(word)) : wordLink(side)(word)));
  return html("section", { class: "card hit" }, html("a", { class: "number", href: pairsAddress({ pair: pair.number, link, correct: "" }) }, `#${pair.number}`),
    html("div", {}, SIDES.map(sentence), more));
}

function answerHit(pair, { total, first }, variables) {
  const positions = (answer, side) => answer.filter((value) => value.side === side).map((value) => value.position);
  const linkIn = (answer) => (SIDES.every((side) => positions(answer, side).length > 0) ? SIDES.map((side) => positions(answer, side)[0]).join("-") : "");
  const chip = (answer) => html("a", { href: pairsAddress({ pair: pair.number, link: linkIn(answer), correct: "" }) },
    answer.map((value, at) => [at > 0 && ", ", html("small", {}, `${variables[at]} = `), html("bdi", {}, value.text)]));
  return hit(pair, Object.fromEntries(SIDES.map((side) => [side, new Set(positions(first.flat(), side))])), linkIn(first[0]),
    variables.length > 0 && html("p", { class: "chips" }, first.map(chip), total > first.length && html("span", { class: "quiet" }, `and ${count(total - first.length)} more`)));
}

async function runQuery(from) {
  const query = asked;
  queryParts.more.hidden = true;
  const reply = await whileAsking("query", { goal: query.goal, from });
  if (query !== asked) return;
  if (reply) {
    queryParts.answers.append(...takeRows(reply).map((pair, at) => answerHit(pair, reply.answers[at], reply.variables ?? [])));
    Object.assign(query, { next: reply.next, answers: query.answers + reply.answers.reduce((sum, { total }) => sum + total, 0) });
    queryParts.count.textContent = `${counted(query.answers, "answer")} in ${count(queryParts.answers.children.length)} of ` +
      `${reply.next < report.total ? "the first " : ""}${counted(reply.next, "pair")}`;
  }
  queryParts.more.hidden = !(query.next < report.total);
}

async function exportQuery() {
  const text = await whileAsking("export", { goal: queryEditor.text });
  if (text !== undefined) download(`\ufeff${text}`, "text/csv", "answers.csv"); // by that mark a spreadsheet knows UTF-8
}

function queryView({ goal }) {
  if (goal !== asked?.goal) {
    asked = { goal, answers: 0 };
    queryEditor.text = goal;
    queryParts.answers.replaceChildren();
    queryParts.count.textContent = "";
    queryParts.more.hidden = true;
    if (goal) runQuery(0);
  }
  return queryElement;
}
