// What each member has on the host, and the deletion of many jobs at once.
import { json } from "./api.js";
import { button, card, count, duration, element, fill, quiet, size, table } from "./dom.js";

const day = 86400;

function choice(label, name, entries) {
  const select = element("select", { name }, entries.map(([value, text]) => element("option", { value }, text)));
  return element("label", {}, label, select);
}

/** It first asks the host how many jobs the choice takes, so that the question can say so. */
async function deleteChosen(form) {
  const query = new URLSearchParams([["all", true], ...[...new FormData(form)].filter(([, value]) => value)]);
  const { jobs, bytes } = await json(`jobs?${query}&dry_run=true`, { method: "DELETE" });
  if (jobs === 0) throw new Error("No job that has ended matches.");
  if (confirm(`Delete ${count(jobs, "job")} with ${size(bytes)} of files?`)) await json(`jobs?${query}`, { method: "DELETE" });
}

export async function showUsage(main, { admin, user }, signal) {
  document.title = "Disk · Hemivar";
  const list = element("div", { id: "usage" });
  async function refresh() {
    const members = await json("usage", { signal });
    fill(list, table(["Member", "Jobs", "Waiting", "Running", "Disk", "Time"], members.map(member => [
      [member.user, !member.has_access && quiet(" (revoked)")],
      member.jobs, member.waiting, member.running, size(member.bytes), duration(member.seconds),
    ])));
    return members.map(member => member.user);
  }

  const others = (await refresh()).filter(name => name !== user).map(name => [name, name]);
  const ages = [1, 7, 30, 90, 365].map(days => [days * day, `over ${count(days, "day")} ago`]);
  const form = element("form", { className: "options" },
    admin && choice("Owner", "owner", [["", "you"], ...others, ["*", "everyone"]]),
    choice("State", "state", [["", "any that has ended"], ...["done", "failed", "cancelled"].map(state => [state, state])]),
    choice("Ended", "older_than", [["", "at any time"], ...ages]));
  fill(main,
    card(admin ? "Use by member" : "Your use", list),
    card("Delete jobs", form, button("Delete…", () => deleteChosen(form).then(refresh), { id: "delete-many" })));
}
