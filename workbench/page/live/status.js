// The bar that says how the model fares, what it is doing and what is saved; and the messages under it.

const byId = (id) => document.getElementById(id);
const baseName = (path) => path.split(/[\\/]/).at(-1);
const button = (id, text, onclick, attributes = {}) => html("button", { id, type: "button", onclick, ...attributes }, text);

// What this tab has to say, beside the server's notice.
const own = { error: "", saved: "", trying: undefined, dismissed: undefined };

function complain(error) {
  if (!wasStopped(error)) own.error = error.message;
  drawStatus();
}

// saving runs a change of a file, and says how that went. It resolves to the error, if there is one.
async function saving(file, change) {
  Object.assign(own, { error: "", saved: "Saving…" });
  drawStatus();
  const error = await change().then(() => undefined, (failure) => failure);
  own.saved = error ? "Not saved" : `Saved in ${baseName(file)}`;
  if (error && !wasStopped(error)) own.error = error.message;
  await sync();
  return error;
}

// changeTheory asks for a change of the rule file, which Stop can end while it is being tried.
function changeTheory(name, request = {}) {
  if (own.trying) return Promise.resolve(new Refusal("Another change is still being tried."));
  const trying = new AbortController();
  own.trying = trying;
  return saving(report.rulesFile, () => call(name, { was: live.theory.tag, ...request }, trying.signal).finally(() => { own.trying = undefined; }));
}

const ask = (name) => () => {
  own.error = "";
  return call(name, { was: live.theory.tag }).catch(complain).then(sync);
};

// difference shows a score, and how far it has moved. Lower is better if sign is -1.
function difference(now, before, sign) {
  const moved = before === undefined ? 0 : Number((now - before).toFixed(2));
  return [html("b", {}, now.toFixed(2)), moved !== 0 && html("span", { class: moved * sign > 0 ? "good" : "bad" }, ` ${moved > 0 ? "+" : "−"}${Math.abs(moved).toFixed(2)}`)];
}

const scoredOn = (row) => `${counted(row.pairs, "pair")}${row.learned ? " that it has learned from" : ""}`;

function figures() {
  const { effect, gold, fit } = live, [row] = live.scores;
  return [
    html("span", {}, `${counted(report.total, "pair")}, ${counted(report.rules.length, "rule")}`),
    gold.done + gold.begun > 0 && html("span", { id: "progress-count" }, `${count(gold.done)} done`, gold.begun > 0 && `, ${count(gold.begun)} begun`),
    row && html("span", { id: "aer" }, "AER ", difference(row.now.aer, row.before?.aer, -1), ` on ${scoredOn(row)}`),
    effect && html("a", { id: "last-effect", href: "#view=editor" },
      `${count(effect.gained.total)} gained, ${count(effect.lost.total)} lost`, fit.estimate && " (estimate)"),
  ];
}

// redraw replaces an element's content only if what it shows has changed, so that no click is lost.
function redraw(element, shows, content) {
  const key = JSON.stringify(shows);
  if (element.shows !== key) fill(Object.assign(element, { shows: key, textContent: "" }), {}, [content()]);
}

function drawNotices() {
  const { notice, theory, gold } = live;
  own.dismissed ??= notice?.failed ? 0 : notice?.number;
  const dismiss = (forget) => button(undefined, "Close", () => { forget(); drawStatus(); });
  const notices = [
    [live.unreachable, true],
    [theory?.fault && `The rule file cannot be read: ${theory.fault}`, true],
    [gold?.fault && `The gold cannot be read, so no link can be saved: ${gold.fault}`, true],
    [own.error !== live.unreachable && own.error, true, () => { own.error = ""; }],
    [notice?.number !== own.dismissed && notice.text, notice?.failed, () => { own.dismissed = notice.number; }],
  ].filter(([text]) => text);
  redraw(byId("notices"), [notices, notice?.number], () => notices.map(([text, failed, forget]) => html("p", { class: failed && "failed" }, html("span", {}, text), forget && dismiss(forget))));
}

function drawStatus() {
  drawNotices();
  if (!live.fit) return;
  const { fit, gold, theory } = live, job = own.trying ? { stage: "trying the rules" } : live.job;
  redraw(byId("figures"), live.version, figures);
  byId("job").hidden = !job || Boolean(live.unreachable);
  if (job) {
    byId("job-stage").textContent = `${job.learning ? "Learning: " : ""}${job.stage}…`;
    if (job.total > 0) Object.assign(byId("progress"), { max: job.total, value: job.done });
    else byId("progress").removeAttribute("value");
  }
  byId("train").hidden = Boolean(job) || (!fit.estimate && fit.tag === theory.tag) || (theory.problems ?? []).some((problem) => !problem.warning);
  byId("saved").textContent = hasDraft() && !own.trying ? "The editor has changes that are not saved" : own.saved;
  byId("learn").disabled = gold.annotated === 0 || Boolean(job?.learning) || (fit.learned > 0 && fit.unlearned === 0);
}

byId("learn").addEventListener("click", ask("learn"));
byId("train").addEventListener("click", ask("train"));
byId("stop").addEventListener("click", () => (own.trying ? own.trying.abort() : ask("stop")()));
