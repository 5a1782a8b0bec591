// Chooses the view from the address: #/ for the jobs, #/jobs/ID, #/laws, #/offers, #/offers/ID and #/disk.
import { isSignedIn, json, repeat, signIn, signOut } from "./api.js";
import { element, fill, say } from "./dom.js";
import { showJob } from "./job.js";
import { showJobs } from "./jobs.js";
import { showLaws } from "./laws.js";
import { showOffer, showOffers } from "./offers.js";
import { showUsage } from "./usage.js";

let currentView = new AbortController();

function showSignIn(main) {
  const token = element("input",
    { id: "token", type: "password", required: true, autocomplete: "current-password", placeholder: "hv_…" });
  const refused = element("p", { className: "notice", role: "alert", hidden: true });
  const onsubmit = event => {
    event.preventDefault();
    signIn(token.value.trim()).then(show, error => say(refused, error.message));
  };
  fill(main, element("form", { className: "card sign-in", onsubmit },
    element("h1", {}, "Sign in"),
    element("p", { className: "quiet" },
      "Solve contact problems on your lab’s machine, with your lab’s laws. Its administrator gives out the tokens."),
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
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.id === `to-${view || "jobs"}` ? "page" : null;
  try {
    let status;
    await repeat(signal, 0, async () => status = await json("status", { signal }));
    signal.throwIfAborted();
    fill(document.querySelector("#user"), status.admin ? `${status.user} (administrator)` : status.user);
    say(document.querySelector("#pending"), status.pending_offers);
    if (view === "laws") await showLaws(main, signal);
    else if (view === "disk") await showUsage(main, status, signal);
    else if (view === "offers" && id) await showOffer(main, encodeURIComponent(id), status, signal);
    else if (view === "offers") await showOffers(main, signal);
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
