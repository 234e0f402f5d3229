// Draws the view that the address names, and listens to the keyboard.

const search = document.getElementById("search"), keys = document.getElementById("keys"), main = document.getElementById("view");
let drawn = {}, renderings = 0;

// render draws the present state as soon as it can, unless another has taken its place by then.
async function render() {
  const turn = ++renderings;
  if (extras.prepare) {
    main.setAttribute("aria-busy", "true");
    const ready = await extras.prepare(currentState());
    if (turn !== renderings) return;
    main.removeAttribute("aria-busy");
    if (!ready) return;
  }
  draw(currentState());
}

// draw draws the whole view anew, unless that keeps its own element, and carries over the focus and what was scrolled.
function draw(state) {
  const { view } = state;
  const { pair } = selection(state), focused = document.activeElement.id;
  const kept = ["pair-list", ...(pair === drawn.pair && state.mode === drawn.mode ? ["figure", "pair"] : [])]
    .map((id) => document.getElementById(id)).filter(Boolean).map(({ id, scrollLeft, scrollTop }) => ({ id, scrollLeft, scrollTop }));

  document.getElementById("tabs").replaceChildren(...Object.keys(VIEWS).map((name) =>
    html("a", { id: `tab-${name}`, href: address({ view: name }), "aria-current": name === view && "page" }, name)));
  const content = VIEWS[view](state, drawn.rule);
  if (content !== main.firstChild) main.replaceChildren(content);
  document.body.dataset.view = view;
  if (view !== drawn.view) {
    main.scrollTop = 0;
    document.getElementById(`rule-${drawn.rule?.number}`)?.focus();
  }
  search.placeholder = view === "rules" ? "Search rules: amod, subject, #3" : "Search pairs: word, tag, relation, #12";
  const query = view === "rules" ? state.find : state.q;
  if (search.value !== query) search.value = query;
  content.dispatchEvent(new Event("shown"));

  for (const { id, scrollLeft, scrollTop } of kept) document.getElementById(id)?.scrollTo(scrollLeft, scrollTop);
  const item = document.querySelector(".pair-item[aria-current]");
  if (item) revealItem(item);
  const chosen = document.querySelector("#figure .chosen");
  if (chosen) reveal(chosen);
  if (document.activeElement === document.body) (focused.startsWith("link-") && chosen ? chosen : document.getElementById(focused))?.focus({ preventScroll: true });
  drawn = { view, pair, mode: state.mode, rule: report.rules[state.rule - 1] };
}

// revealItem scrolls the list alone: on a narrow screen the page may be scrolled past it.
function revealItem(item) {
  const frame = item.parentNode.getBoundingClientRect(), box = item.getBoundingClientRect();
  item.parentNode.scrollTop += Math.min(box.top - frame.top, Math.max(box.bottom - frame.bottom, 0));
}

// reveal scrolls a large figure until a link is in sight, with room for its words.
function reveal(link) {
  const figure = document.getElementById("figure"), frame = figure.getBoundingClientRect(), box = link.getBoundingClientRect(), room = 50;
  const [rows, columns] = [".of-rows", ".of-columns"].map((headings) => figure.querySelector(headings)?.getBoundingClientRect());
  if (box.left < frame.left + (rows?.width ?? room) || box.right > frame.right - room) figure.scrollLeft += (box.left + box.right - frame.left - frame.right) / 2;
  if (box.top < frame.top + (columns?.height ?? room) || box.bottom > frame.bottom - room) figure.scrollTop += (box.top + box.bottom - frame.top - frame.bottom) / 2;
}

search.addEventListener("input", () => {
  const { view } = currentState();
  if (view === "rules") go({ find: search.value }, { small: true });
  else go({ q: search.value, view: view === "methods" ? view : "pairs", pair: "", ...NO_LINK }, { small: true });
});

function dropSelection(state) {
  go(state.link ? NO_LINK : { ...NO_FILTER, pair: selection(state).pair?.number ?? "" }, { small: true });
}

// shortcuts gives the keys that work in a state.
function shortcuts(state) {
  const onPairs = state.view === "pairs";
  return {
    ...Object.fromEntries(Object.keys(VIEWS).map((view, at) => [at + 1, () => go({ view })])),
    "/": () => search.focus(),
    "?": () => keys.showModal(),
    ...((onPairs || state.view === "methods") && {
      j: () => stepPair(1),
      k: () => stepPair(-1),
      m: () => go({ mode: state.mode === "matrix" ? "trees" : "matrix" }, { small: true }),
      f: () => go({ fit: state.fit ? "" : "yes" }, { small: true }),
      Escape: () => dropSelection(state),
    }),
    ...(onPairs && { ArrowRight: () => stepLink(1), ArrowLeft: () => stepLink(-1) }),
    ...extras.shortcuts(state),
  };
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || document.querySelector("dialog[open]")) return;
  if (event.target.matches("select, textarea, input:not(#search)") || (event.key === " " && event.target.matches("button"))) return;
  const leaveSearch = { Enter: () => search.blur(), Escape: () => search.blur() };
  const action = (event.target === search ? leaveSearch : shortcuts(currentState()))[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});

document.getElementById("show-keys").addEventListener("click", () => keys.showModal());
window.addEventListener("hashchange", render);
