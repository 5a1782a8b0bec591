// One job: its progress while it runs, then its output, files and report.
import { call, download, json, repeat, text } from "./api.js";
import { button, card, count, duration, element, facts, fill, moment, picture, quiet, say, size } from "./dom.js";

const mostLogLines = 2000;
const mostFilesShown = 60;
const progressPrefix = /^progress: /;
const faults = { 1: "internal error", 2: "bad input", 3: "no solution", 4: "plugin fault", 5: "failed --strict" };

const hasEnded = job => job.finished !== null;

export const runTime = job =>
  job.started && hasEnded(job) ? duration((new Date(job.finished) - new Date(job.started)) / 1000) : "";

export const badges = job => [
  element("span", { className: `badge ${job.state}` },
    job.state === "failed" ? faults[job.exit_code] ?? job.reason.replace("-", " ") : job.state),
  job.doubts.length > 0 && element("span", { className: "badge doubt" }, count(job.doubts.length, "doubt")),
];

export function cancelOrDelete(job, onCancelled, onDeleted) {
  const cancel = () => call(`jobs/${job.id}/cancel`, { method: "POST" }).then(onCancelled);
  if (!hasEnded(job)) return button("Cancel", cancel, { className: "cancel" });
  return button("Delete", async () => {
    if (confirm(`Delete “${job.name}” and its results?`)) await call(`jobs/${job.id}`, { method: "DELETE" }).then(onDeleted);
  }, { className: "delete" });
}

const pluginName = ({ name, version, hash, offer, author, revision }) => offer === null
  ? element("span", { className: "plugin", title: hash }, `${name} ${version}`)
  : element("a", { className: "plugin", title: hash, href: `#/offers/${offer}` }, `${name}, revision ${revision} by ${author}`);

const doubtList = ({ doubts }) => doubts.length > 0 && element("div", { id: "doubts", className: "notice mild", role: "alert" },
  element("strong", {}, "The result may not answer your question."),
  doubts.map(({ kind, message }) => element("p", {}, element("code", {}, kind), " ", message)));

function heading(job) {
  const options = Object.entries(job.options)
    .filter(([name]) => name !== "json")
    .flatMap(([name, values]) => values.map(value => value === "true" ? `--${name}` : `--${name} ${value}`));
  const action = cancelOrDelete(job, () => { }, () => location.hash = "#/");
  return [
    element("div", { className: "row" }, element("h1", {}, job.name), badges(job), action),
    doubtList(job),
    facts([
      ["Command", element("code", {}, [job.kind, job.case, ...options].join(" "))],
      ["Submitted", `${moment(job.submitted)} by ${job.owner}`],
      ["Time", runTime(job)],
      ["Kept until", job.expires && moment(job.expires)],
      ["Plugins", job.plugins.length > 0 && job.plugins.map(pluginName)],
    ]),
  ];
}

/**
 * The report runs in a frame with an origin of its own, and is handed over as text.
 * All that it may tell the page is its height and where to scroll.
 */
function reportFrame(html, signal) {
  const frame = element("iframe", { id: "report", title: "Report", sandbox: "allow-scripts", src: "page/viewer.html" });
  frame.addEventListener("load", () => frame.contentWindow.postMessage(html, "*"), { once: true });
  addEventListener("message", ({ source, data }) => {
    if (source !== frame.contentWindow) return;
    if (Number.isFinite(data?.height)) frame.style.height = `${Math.min(Math.ceil(data.height), 30_000)}px`;
    if (Number.isFinite(data?.top)) scrollBy(0, frame.getBoundingClientRect().top + data.top - 16);
  }, { signal });
  return frame;
}

async function results(job, signal) {
  const route = file => `jobs/${job.id}/files/${file.path.split("/").map(encodeURIComponent).join("/")}`;
  const output = (await text(`jobs/${job.id}/output`, { signal })).trimEnd().replaceAll("../results", "results");
  const files = await json(`jobs/${job.id}/files`, { signal });

  // A series of steps and the folders of figures and runs are of use only as a whole, so they are left to the archive.
  const main = files.filter(file => !/\/|-step-\d+\./.test(file.path)).slice(0, mostFilesShown);
  const report = files.find(file => file.path === "report.html");
  const graphs = report ? [] : files.filter(file => file.path.endsWith(".svg")).slice(0, mostFilesShown);
  const plots = await Promise.all(graphs.map(async file => picture(await text(route(file), { signal }), file.path)));
  const fileButton = file =>
    button([file.path, quiet(size(file.bytes))], () => download(route(file), file.path), { name: file.path });
  return [
    output !== "" && card("Output", element("pre", { id: "output" }, output)),
    files.length > 0 && card("Files", element("div", { className: "row files" },
      button("Download all", () => download(`jobs/${job.id}/archive`, `${job.name}.zip`),
        { id: "archive", className: "primary" }),
      main.map(fileButton),
      files.length > main.length && quiet(`and ${files.length - main.length} more in the archive`))),
    plots.length > 0 && card("Plots", element("div", { className: "grid" }, plots)),
    report && reportFrame(await text(route(report), { signal }), signal),
  ];
}

export async function showJob(main, id, signal) {
  const head = element("div");
  const activity = element("p", { id: "activity", className: "row", role: "status" });
  const remarks = element("pre", { id: "remarks", className: "notice", hidden: true });
  const log = element("pre", { id: "log" });
  const details = element("details", {}, element("summary", {}, "Log"), log);
  const bar = element("progress", { ariaLabel: "Running" });
  let [job, next, lines, messages] = [null, 0, [], []];

  await repeat(signal, 100, async () => {
    const stretch = await json(`jobs/${id}/log?from=${next}&wait=${job ? 20 : 0}`, { signal });
    if (!job) fill(main, element("section", { className: "card" }, head, activity, remarks, details));
    if (stretch.job.state !== job?.state) {
      fill(head, heading(stretch.job));
      details.open = stretch.job.state === "running";
    }

    ({ job, next } = stretch);
    document.title = `${job.name} · ${job.state}`;
    lines = [...lines, ...stretch.lines].slice(-mostLogLines);
    messages = [...messages, ...stretch.lines.filter(line => line && !progressPrefix.test(line))].slice(-mostLogLines);

    const wasAtEnd = log.scrollTop + log.clientHeight >= log.scrollHeight - 4;
    fill(log, lines.map(line => line.replace(progressPrefix, "")).join("\n"));
    if (wasAtEnd) log.scrollTop = log.scrollHeight;
    details.hidden = lines.length === 0;
    activity.hidden = hasEnded(job);
    fill(activity, bar, job.progress ?? (job.state === "queued" ? "Waiting for a free place on the host" : "Starting"));
    const others = messages.filter(line => !job.doubts.some(doubt => line.endsWith(doubt.message)));
    say(remarks, [...others, job.message ?? ""].join("\n").trim());
    remarks.classList.toggle("mild", job.state !== "failed");
    return stretch.complete;
  });

  await repeat(signal, 0, async () => {
    main.append(element("div", { id: "results" }, await results(job, signal)));
    return true;
  }).catch(error => main.append(element("p", { id: "results", className: "notice", role: "alert" }, error.message)));
}
