// The view in which the user edits the rule file, and sees what that changes.

// base is the saved theory that the text in the editor started from.
let base = { tag: "", text: "" }, applying = false, checkTimer;
const newCheck = latest();

// predicatesOf lists what a clause may call: the facts of this corpus, and the helpers that the rule file defines.
function predicatesOf(more) {
  const helpers = ruleEditor.clauses.filter((clause) => clause.name).map((clause) => [clause.name, "…"]);
  return { ...Object.fromEntries([...helpers, ...report.names.relation.map((name) => [name, "Head, Dependent"])]), ...FACTS, ...more };
}

const ruleEditor = new Editor({
  id: "rule-text", label: "The rule file",
  predicates: () => predicatesOf(Object.fromEntries(RULE_HEADS.map((head) => [head, "S, T"]))),
  onapply: () => applyDraft(), oncursor: () => drawClause(),
  onswitch: (clause) => {
    ruleEditor.text = switched(ruleEditor.text, clause);
    applyDraft();
  },
  onchange: () => {
    const signal = newCheck();
    clearTimeout(checkTimer);
    checkTimer = setTimeout(() => call("check", { text: ruleEditor.text }, signal).then(showProblems, complain), 400);
    drawTheory();
  },
});

const hasDraft = () => ruleEditor.text !== base.text;

const theoryParts = {
  tools: html("div", { class: "toolbar" }), conflict: html("div", { id: "conflict", role: "alert" }), problems: html("div", { id: "problems", "aria-live": "polite" }),
  clause: html("section", { id: "clause", class: "card" }), effect: html("section", { id: "effect-panel", class: "card", "aria-live": "polite" }),
};
const theoryElement = html("div", { id: "theory", onshown: () => goToNamedLine() },
  html("div", { class: "writing" }, theoryParts.tools, theoryParts.conflict, ruleEditor.element, theoryParts.problems),
  html("div", { class: "reading" }, theoryParts.effect, theoryParts.clause));

function goToNamedLine() {
  const { line } = currentState();
  if (!line) return;
  history.replaceState(null, "", address({ line: "" }));
  ruleEditor.goTo(Number(line));
}

function showProblems(problems) {
  ruleEditor.mark(problems ?? []);
  theoryParts.problems.replaceChildren(...problemList(ruleEditor, ruleEditor.problems));
  if (document.activeElement === ruleEditor.area && hasDraft()) ruleEditor.revealCaret(); // the list takes room from the editor
}

function takeTheory() {
  base = live.theory;
  ruleEditor.text = base.text;
  newCheck();
  showProblems(base.problems);
  drawTheory();
}

// followTheory shows the saved theory, unless that would lose a draft.
function followTheory() {
  if (!applying && base.tag !== live.theory.tag && (!hasDraft() || ruleEditor.text === live.theory.text)) takeTheory();
}

// applyDraft saves the text over the theory that it started from, or over another if the user says so.
async function applyDraft(was = base.tag) {
  if (own.trying) return;
  const text = ruleEditor.text;
  applying = true;
  newCheck();
  const changing = changeTheory("edit", { was, text });
  drawTheory();
  const error = await changing;
  applying = false;
  if (error?.problems?.length > 0 || error?.conflict) own.error = ""; // each has its own place
  if (error?.problems?.length > 0) {
    if (ruleEditor.text === text) showProblems(error.problems);
    if (ruleEditor.text === text && error.problems[0].line > 0) ruleEditor.goTo(error.problems[0].line, error.problems[0].column);
  } else if (!error && ruleEditor.text === text) takeTheory();
  else if (!error && live.theory.text.trimEnd() === text.trimEnd()) base = live.theory; // the user has typed on
  followTheory();
  drawTheory();
}

function theoryTools() {
  const { theory } = live, draft = hasDraft();
  return [
    html("h2", { title: report.rulesFile }, baseName(report.rulesFile)),
    button("apply", "Save and apply", () => applyDraft(), { class: "primary", disabled: !draft && theory.written, title: "Ctrl+Enter" }),
    draft ? button("revert", "Discard changes", takeTheory) : html("span", { class: "group" },
      button("undo", "Undo", () => changeTheory("undo"), { disabled: !theory.canUndo }), button("redo", "Redo", () => changeTheory("redo"), { disabled: !theory.canRedo })),
    !theory.written && html("span", { class: "quiet" }, "The file is written at your first change."),
  ];
}

function conflictBox() {
  const { tag } = live.theory;
  return [
    html("span", {}, `${baseName(report.rulesFile)} has changed since you began this text, which is not saved.`),
    button("take-theirs", "Discard mine", takeTheory),
    button("keep-mine", "Save mine over it", () => applyDraft(tag), { title: "Undo then brings the other back" }),
  ];
}

function scoreTable() {
  const cells = (row) => Object.keys(SCORES).slice(0, 3).map((score) => difference(row.now[score], row.before?.[score], score === "aer" ? -1 : 1));
  if (live.scores.length === 0) return html("p", { class: "quiet" }, "Correct some pairs, and their AER will show here.");
  return html("div", { class: "scroller" }, table(["Gold", ...Object.values(SCORES).slice(0, 3)], live.scores.map((row) => [scoredOn(row), ...cells(row)])));
}

function effectPanel() {
  const { effect, fit } = live;
  const changes = (id, name, listed) => listed.total > 0 && html("div", { id },
    html("h3", {}, `${counted(listed.total, "link")} ${name}`,
      listed.right + listed.wrong > 0 && html("small", {}, `${count(listed.right)} in the gold, ${count(listed.wrong)} against it`)),
    changeChips(listed, "changed"));
  const command = `hornalign align CORPUS --rules ${baseName(report.rulesFile)}${fit.learned > 0 ? ` --gold ${baseName(report.goldFile)}` : ""}`;
  return [
    html("div", { class: "toolbar" }, html("h2", {}, effect ? "What the last change did" : "The links now"),
      fit.estimate && html("span", { id: "estimate", class: "badge missed", title: "The model is not yet trained with these rules" }, "estimate"),
      effect?.pairs > 0 && html("a", { id: "changed-pairs", href: address({ ...listState("changed"), correct: "" }) }, `Go through ${counted(effect.pairs, "pair")}`)),
    scoreTable(),
    !effect && html("p", { class: "quiet" }, "Change, add or switch off a clause, and the links that are gained and lost will show here."),
    effect && effect.rules !== 0 && html("p", { id: "more-rules" }, `${counted(Math.abs(effect.rules), "rule")} ${effect.rules > 0 ? "more" : "fewer"}.`),
    effect?.pairs === 0 && html("p", {}, "No link has changed."),
    effect && [changes("gained", "gained", effect.gained), changes("lost", "lost", effect.lost)],
    !fit.estimate && fit.tag === live.theory.tag && live.theory.written && fit.unlearned === 0 &&
      html("p", { class: "quiet" }, fit.learned > 0 ? "The same links, but with yours in the pairs that you corrected: " : "The same links: ", html("code", { id: "command" }, command)),
  ];
}

// drawClause says what the rule at the caret does, if that is as the model has it.
function drawClause() {
  const { clause } = ruleEditor, rule = !hasDraft() && live.fit?.tag === base.tag && report.rules.find((each) => each.line === clause?.line);
  theoryParts.clause.hidden = !rule;
  if (!rule) return;
  redraw(theoryParts.clause, [live.fit.id, rule.number, rule.decided], () => [
    fill(ruleHeading(rule), {}, [html("span", { class: "rule-tools" }, html("a", { href: pairsAddress({ rule: rule.number, correct: "" }) }, "Its pairs"))]),
    rule.path && html("div", { class: "drawing" }, drawRule(rule.path, undefined, rule.gloss)), html("p", {}, rule.gloss), ruleFigures(rule),
  ]);
}

function drawTheory() {
  if (!live.fit) return;
  const focused = document.activeElement.id, conflict = !applying && hasDraft() && base.tag !== live.theory.tag;
  redraw(theoryParts.tools, [hasDraft(), live.theory.written, live.theory.canUndo, live.theory.canRedo], theoryTools);
  redraw(theoryParts.conflict, conflict && live.theory.tag, () => conflict && conflictBox());
  redraw(theoryParts.effect, live.version, effectPanel);
  if (document.activeElement === document.body) byId(focused)?.focus();
  drawClause();
  drawStatus();
}

function editorView() {
  drawTheory();
  return theoryElement;
}

// ruleTools stand beside a rule that is shown as a reason.
function ruleTools(rule) {
  const { text, tag } = live.theory;
  const off = () => changeTheory("edit", { was: tag, text: switched(text, clausesOf(tokensOf(text)).find((clause) => clause.line === rule.line)) });
  const alone = report.rules.filter((other) => other.line === rule.line).length === 1;
  return live.fit.tag === tag && [
    alone && button("switch-off", "Switch off", off), html("a", { id: "edit-rule", href: address({ view: "editor", line: rule.line }) }, "Edit"),
  ];
}

window.addEventListener("beforeunload", (event) => {
  if (hasDraft() || correcting > 0) event.preventDefault();
});
