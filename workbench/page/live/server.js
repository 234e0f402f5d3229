// Talks to the server, whose side is api.go, and keeps the page's copy of its state.

const TOKEN = new URLSearchParams(location.search).get("token") ?? "";

// Refusal is an error that the server has put into words.
class Refusal extends Error {
  constructor(message, { conflict = false, problems = [] } = {}) {
    super(message);
    Object.assign(this, { conflict, problems });
  }
}

const GONE = "The server does not answer. All that was shown as saved is in your files. Start it again, and open the address that it prints.";

// call asks the server. Giving it up by the signal also ends the server's work on it.
async function call(name, request = {}, signal = undefined) {
  const body = new TextEncoder().encode(JSON.stringify(request));
  // The server would hang up before its refusal could be read.
  if (body.length > report.mostBytes) throw new Refusal(`The text is over ${report.mostBytes / 2 ** 20} MiB. Change the file in your own editor; this page follows it.`);
  let response, text;
  try {
    response = await fetch(`/api/${name}?token=${encodeURIComponent(TOKEN)}`, { method: "POST", body, signal });
    text = await response.text();
  } catch (error) {
    throw signal?.aborted ? error : new Refusal(GONE);
  }
  if (response.ok) return JSON.parse(text);
  if (response.headers.get("Content-Type") !== "application/json") throw new Refusal(text);
  const { error, problems } = JSON.parse(text);
  throw new Refusal(error, { conflict: response.status === 409, problems: problems ?? [] });
}

const wasStopped = (error) => error.name === "AbortError";

// latest returns a function that gives a new signal, and aborts the one before.
function latest() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

// inTurn returns a function that runs jobs one after another.
function inTurn() {
  let last = Promise.resolve();
  return (job) => (last = last.then(job, job));
}

// live is the stateReply of apistate.go.
const live = { version: 0, unreachable: "" };
const syncs = inTurn();

// sync fetches the state, and draws what has changed.
const sync = () => syncs(async () => {
  const { version } = live;
  try {
    const { rules, ...state } = await call("state", { version, fit: live.fit?.id ?? 0 });
    Object.assign(live, state, { unreachable: "" });
    if (rules) takeRules(rules.map((rule) => ({ ...rule, decided: undefined }))); // only a survey counts that
  } catch (error) {
    live.unreachable = error.message;
  }
  if (live.version !== version) {
    report.goldPairs = live.gold.annotated;
    report.threshold = live.fit.threshold;
    followTheory();
    render();
  }
  drawStatus();
  clearTimeout(sync.timer);
  sync.timer = setTimeout(sync, live.job && !live.unreachable ? 100 : 1000);
});
