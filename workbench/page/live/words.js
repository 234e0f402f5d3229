// The concordance: the translations of a word, and their pairs.

let concordance;

const wordState = (word, side) => ({ view: "words", word, side, as: "", from: "" });

// wordLink makes each word of a side lead to its translations.
const wordLink = (side) => (word) => html("a", { class: "to-word", tabindex: -1, href: `#${new URLSearchParams({ view: "words", word: word.form, side })}` }, word.form);

// In the address, a chosen translation has "=" before it, since that of no link is empty.
async function prepareWords(state, signal) {
  const request = { word: state.word.normalize(), side: SIDES.includes(state.side) ? state.side : "", translation: state.as ? state.as.slice(1) : undefined, from: Math.trunc(Number(state.from)) || 0 };
  concordance = state.word ? { ...request, ...await call("concordance", request, signal) } : undefined;
}

function translationList(state) {
  const { translations } = concordance, total = translations.reduce((sum, each) => sum + each.count, 0);
  const item = (as, name, times) => html("a", { class: "translation", href: address({ as, from: "" }), "aria-current": as === state.as && "true" },
    name, html("small", {}, count(times)), bar(times / total));
  return lazyList(html("nav", { id: "translations", class: "card", "aria-label": "Translations" }, item("", html("b", {}, "All"), total)), translations,
    ({ text, count: times }) => item(`=${text}`, text ? html("bdi", {}, text) : html("i", { class: "quiet" }, "no link"), times), 25);
}

function occurrenceList() {
  const { side, occurrences, from, total } = concordance, other = SIDES.find((each) => each !== side);
  const hits = takeRows(concordance).map((pair, at) => {
    const [word, ...partners] = occurrences[at], link = { [side]: word, [other]: partners[0] };
    return hit(pair, { [side]: new Set([word]), [other]: new Set(partners) }, partners.length > 0 ? `${link.source}-${link.target}` : "");
  });
  const left = total - from - hits.length;
  return html("div", { class: "hits" }, from > 0 && html("a", { class: "more", href: address({ from: "" }) }, "Back to the first"), hits,
    left > 0 && html("a", { id: "more-occurrences", class: "more", href: address({ from: from + hits.length }), onclick: () => main.scrollTo(0, 0) }, `Show the next (${count(left)} left)`));
}

function wordsView(state) {
  const input = html("input", { id: "word", type: "text", dir: "auto", "aria-label": "A word", placeholder: "A word of either side", value: state.word, autocomplete: "off" });
  const look = (side) => go(wordState(input.value.trim(), side));
  const sideButton = (side, name) => button(`side-${side}`, name, () => look(side), { "aria-pressed": String(concordance?.side === side) });
  const form = html("form", { class: "toolbar", onsubmit: (event) => { event.preventDefault(); look(""); } },
    input, html("button", { class: "primary" }, "Look up"), html("span", { class: "group" }, sideButton("source", "Source"), sideButton("target", "Target")));
  if (!concordance) return html("div", { class: "sheet" }, form, html("p", { class: "empty" }, "Type a word, or click one in the sentences of any pair."));
  if (concordance.translations.length === 0) return html("div", { class: "sheet" }, form, html("p", { class: "empty" }, state.side ? "That side has no such word." : "The corpus has no such word."));
  return html("div", { class: "sheet" }, form, html("div", { class: "concordance" }, translationList(state), occurrenceList()));
}
