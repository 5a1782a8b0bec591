// Chooses the view from the address: #/ for the jobs, #/jobs/ID for one, #/laws for the laws.
import { isSignedIn, json, repeat, signIn, signOut } from "./api.js";
import { element, fill, say } from "./dom.js";
import { showJob } from "./job.js";
import { showJobs } from "./jobs.js";
import { showLaws } from "./laws.js";

let currentView = new AbortController();

function showSignIn(main) {
  const token = element("input", { id: "token", type: "password", required: true, autocomplete: "current-password", placeholder: "hv_…" });
  const refused = element("p", { className: "notice", role: "alert", hidden: true });
  const onsubmit = event => {
    event.preventDefault();
    signIn(token.value.trim()).then(show, error => say(refused, error.message));
  };
  fill(main, element("form", { className: "card sign-in", onsubmit },
    element("h1", {}, "Sign in"),
    element("p", { className: "quiet" }, "Solve contact problems on your lab’s machine, with your lab’s laws. Its administrator gives out the tokens."),
    element("label", {}, "Personal token", token),
    refused,
    element("button", { className: "primary" }, "Sign in")));
  token.focus();
}

async function show() {
  currentView.abort();
  currentView = new AbortController();
  const { signal } = currentView;
  const main = element("main");
  document.querySelector("main").replaceWith(main);
  document.querySelector("nav").hidden = !isSignedIn();
  document.title = "Hemivar";
  say(document.querySelector("#trouble"), null);
  if (!isSignedIn()) return showSignIn(main);

  const [, view, id] = location.hash.split("/");
  document.querySelector("#to-laws").ariaCurrent = view === "laws" ? "page" : null;
  document.querySelector("#to-jobs").ariaCurrent = view === "laws" ? null : "page";
  try {
    let status;
    await repeat(signal, 0, async () => status = await json("status", { signal }));
    signal.throwIfAborted();
    fill(document.querySelector("#user"), status.admin ? `${status.user} (administrator)` : status.user);
    if (view === "laws") await showLaws(main, signal);
    else if (view === "jobs" && id) await showJob(main, encodeURIComponent(id), signal);
    else await showJobs(main, status, signal);
  } catch (error) {
    fill(main, element("p", { className: "notice", role: "alert" }, error.message));
  }
}

document.querySelector("#sign-out").onclick = signOut;
addEventListener("hashchange", show);

// A file dropped beside the form would otherwise replace the page.
for (const type of ["dragover", "drop"]) addEventListener(type, event => event.preventDefault());
show();
