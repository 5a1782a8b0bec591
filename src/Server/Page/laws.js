// The installed laws by role, each with its formula, graph and parameters.
import { json, repeat, text } from "./api.js";
import { count, element, fill, picture, quiet, table } from "./dom.js";

const roles = {
  penalty: ["Penalty operators", "P: they enforce a constraint, exactly when ε = 0"],
  convex: ["Convex functionals", "φ: compliance and friction"],
  potential: ["Nonconvex potentials", "j: nonmonotone laws, such as adhesion and slip weakening"],
  material: ["Materials", "F: stress from strain"],
};

function parameterRow({ name, description, unit, range, required, default: preset }) {
  const facts = [unit, range, preset === null ? !required && "optional" : `default ${JSON.stringify(preset)}`].filter(Boolean);
  return [element("code", {}, name), [description, facts.length > 0 && quiet(` (${facts.join("; ")})`)]];
}

function lawCard(law, graph) {
  return element("article", { className: "card law" },
    element("div", { className: "row" },
      element("h3", {}, law.name),
      element("span", { className: "quiet", title: `${law.origin}, SHA-256 ${law.hash}` }, `${law.plugin} ${law.version}`)),
    element("p", { className: "formula" }, law.formula),
    element("p", { className: "quiet" }, law.description),
    graph && picture(graph, `The graph of ${law.name} at its sample parameters`),
    law.parameters.length > 0 && table(["Parameter", "Meaning"], law.parameters.map(parameterRow)),
    element("pre", { className: "example", title: "An entry for a case file" }, `- ${law.example}`));
}

export async function showLaws(main, signal) {
  document.title = "Laws · Hemivar";
  fill(main, quiet("Drawing the laws…"));
  const graphOf = law => law.graph && text(`laws/graphs/${encodeURIComponent(law.graph)}`, { signal });
  const withCard = async law => ({ law, card: lawCard(law, await graphOf(law)) });
  let laws;
  await repeat(signal, 0, async () => laws = await Promise.all((await json("laws", { signal })).map(withCard)));
  signal.throwIfAborted();

  const shelf = element("div");
  const filter = element("input",
    { id: "filter", type: "search", placeholder: "Filter", ariaLabel: "Filter the laws", oninput: draw });
  function draw() {
    const shown = laws.filter(({ card }) => card.textContent.toLowerCase().includes(filter.value.trim().toLowerCase()));
    const shownRoles = [...new Set(shown.map(({ law }) => law.role))];
    fill(shelf, shown.length === 0 && element("p", { className: "quiet" }, "No law matches."), shownRoles.map(role => [
      element("h2", { className: "role" }, roles[role]?.[0] ?? role, quiet(roles[role]?.[1])),
      element("div", { className: "grid" }, shown.filter(({ law }) => law.role === role).map(({ card }) => card)),
    ]));
  }

  const caption = quiet(`${count(laws.length, "law")}, drawn at their sample parameters`);
  fill(main, element("div", { className: "row" }, element("h1", {}, "Installed laws"), caption, filter), shelf);
  draw();
}
