// The members' own laws: offering one, the list of offers, and one offer's source with the decisions on it.
import { call, json, text } from "./api.js";
import { button, card, element, facts, fill, moment, quiet, table } from "./dom.js";

const stateOf = ({ state, for_lab, owner }) => state === "approved" ? `approved for ${for_lab ? "the lab" : owner}` : state;

const badge = offer => element("span", { className: `badge ${offer.state}` }, stateOf(offer));

const noteInput = placeholder => element("input", { id: "note", placeholder, ariaLabel: "Note", autocomplete: "off" });

export async function showOffers(main, signal) {
  document.title = "Offers · Hemivar";
  const file = element("input", { id: "source", type: "file", accept: ".cs", ariaLabel: "The plugin, as one .cs file" });
  const note = noteInput("A note for the administrator");
  async function offer() {
    const [body] = file.files;
    if (!body) throw new Error("Choose the .cs file of your law first.");
    const { id } = await json(`offers?${new URLSearchParams({ name: body.name, note: note.value })}`, { method: "POST", body });
    location.hash = `#/offers/${id}`;
  }

  const rows = (await json("offers", { signal })).map(offer => [
    element("a", { href: `#/offers/${offer.id}` }, `${offer.name}.cs`),
    offer.owner, offer.revision, badge(offer), moment(offer.offered), offer.answer ?? offer.note,
  ]);
  const list = rows.length === 0 ? quiet("None yet.") : table(["Plugin", "Author", "Revision", "State", "Offered", "Note"], rows);
  fill(main,
    card("Offer a law",
      element("p", {}, quiet("An administrator reads the source. Nothing is compiled or run until they approve it.")),
      element("div", { className: "row" }, file, note, button("Offer", offer, { id: "offer", className: "primary" }))),
    card("Offers", element("div", { id: "offers" }, list)));
}

/** The buttons for what this user may do with an offer in its state. */
function decisions(offer, { admin, user }, decide) {
  const { state, for_lab, owner } = offer;
  const mayApprove = admin && ["pending", "declined"].includes(state);
  const mayWiden = admin && state === "approved" && !for_lab;
  const mayWithdraw = (admin || owner === user) && ["pending", "approved", "replaced"].includes(state);
  return [
    mayApprove && button(`Approve for ${owner}`, () => decide("approve", { lab: false }), { id: "approve" }),
    (mayApprove || mayWiden) && button("Approve for the lab", () => decide("approve", { lab: true }), { id: "approve-lab" }),
    admin && state === "pending" && button("Decline", () => decide("decline"), { id: "decline" }),
    mayWithdraw && button("Withdraw", () => decide("withdraw"), { id: "withdraw" }),
  ].filter(Boolean);
}

export async function showOffer(main, id, status, signal) {
  const [offer, source] = await Promise.all([json(`offers/${id}`, { signal }), text(`offers/${id}/source`, { signal })]);
  document.title = `${offer.name}.cs · ${offer.state}`;
  const note = noteInput("A note that goes with the decision");
  const buttons = decisions(offer, status, async (verb, query) => {
    await call(`offers/${id}/${verb}?${new URLSearchParams({ ...query, note: note.value })}`, { method: "POST" });
    dispatchEvent(new Event("hashchange"));
  });

  // The decision stands below the source, and every line is wrapped, so no code is out of sight.
  fill(main,
    element("section", { className: "card" },
      element("div", { className: "row" }, element("h1", {}, `${offer.name}.cs`), badge(offer)),
      facts([
        ["Offered", `${moment(offer.offered)} by ${offer.owner}, as revision ${offer.revision}`],
        ["Note", offer.note],
        ["Decided", offer.decided && `${moment(offer.decided)} by ${offer.decided_by}`],
        ["Answer", offer.answer],
        ["SHA-256", element("code", {}, offer.hash)],
      ])),
    card("Source", element("ol", { id: "listing" }, source.trimEnd().split(/\r?\n/).map(line => element("li", {}, line)))),
    buttons.length > 0 && card("Decision",
      status.admin && element("p", {}, quiet("An approved law runs with the host’s account, and can read every job.")),
      element("div", { className: "row" }, note, buttons)));
}
