// The first view: the form for a new job, and the list of jobs.
import { json, repeat } from "./api.js";
import { button, card, count, duration, element, fill, moment, quiet, say, size, table } from "./dom.js";
import { jobForm } from "./form.js";
import { badges, cancelOrDelete, runTime } from "./job.js";

const pageLength = 25;

function load({ running, waiting, slurm, disk_bytes, limits }) {
  return `${count(running, "job")} ${slurm ? "with Slurm" : "running"} and ${waiting} waiting on this host. `
    + `Each may take ${count(limits.job_threads, "thread")}, ${size(limits.job_memory_bytes)} `
    + `and ${duration(limits.job_seconds)}. You use ${size(disk_bytes)} of ${size(limits.disk_bytes_per_user)}.`
    + (limits.keep_seconds ? ` Each job is deleted ${duration(limits.keep_seconds)} after its end.` : "");
}

export async function showJobs(main, status, signal) {
  const [list, footer] = [element("div", { id: "jobs" }), element("p", { className: "quiet" })];
  const held = element("p", { id: "held", className: "notice", role: "alert", hidden: true });
  const headings = ["Name", ...status.admin ? ["Owner"] : [], "Kind", "State", "Submitted", "Time", "Size", ""];
  let [wanted, drawn] = [pageLength, null];

  const row = job => [
    element("a", { href: `#/jobs/${job.id}` }, job.name),
    ...status.admin ? [job.owner] : [],
    job.kind,
    [badges(job), element("span", { className: "quiet progress", title: job.progress ?? "" }, job.progress)],
    moment(job.submitted),
    runTime(job),
    size(job.bytes),
    cancelOrDelete(job, refresh, refresh),
  ];

  async function refresh() {
    const [jobs, now] = await Promise.all([json(`jobs?limit=${wanted + 1}`, { signal }), json("status", { signal })]);
    fill(footer, load(now));
    say(held, now.trouble);

    // Redrawing takes the focus and the selection away, so do it only for news.
    const state = JSON.stringify([wanted, jobs]);
    if (state === drawn) return;
    drawn = state;
    fill(list,
      jobs.length === 0 ? quiet("No jobs yet.") : table(headings, jobs.slice(0, wanted).map(row)),
      jobs.length > wanted && button("Show older jobs", () => { wanted *= 2; return refresh(); }));
  }

  fill(main, held, jobForm(status), card(status.admin ? "All jobs" : "Your jobs", list), footer);
  await repeat(signal, 1500, () => drawn && document.hidden ? false : refresh());
}
