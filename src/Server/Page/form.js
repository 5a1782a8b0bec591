// The form for a new job: files, kind and options.
import { upload } from "./api.js";
import { button, element, fill, quiet, say, size } from "./dom.js";

const epsilon = ["epsilon", "Penalty ε", "as in the case"];
const refine = ["refine", "Refinements", "as in the case"];
const parameters = ["set", "Parameters", "e.g. load=3; mu=0.2"];

/** Each kind's verb, purpose and usual options. The host lists the others, which are under "More options". */
const kinds = {
  solve: ["Solve", "Solve the case once.", [epsilon, refine, parameters]],
  check: ["Check", "Validate the case, and test whether its solution is unique.", [refine, parameters]],
  study: ["Study", "Measure convergence as the mesh size h and ε shrink.",
    [["levels", "Mesh levels", "2 to 5, by the mesh’s size"], ["epsilon", "Values of ε", "e.g. h, h^2, 0"], parameters]],
  sweep: ["Sweep", "Solve for every combination of parameter values.",
    [["set", "Parameter values", "e.g. load=1,2,3; mu=0.1,0.3"], epsilon, refine]],
};

const isCase = name => /\.(yaml|yml|json)$/i.test(name);
const isMesh = name => /\.msh\d*$/i.test(name);

/** The chosen files. A job has one case, so a new case takes the place of the last. */
function filePicker() {
  const files = new Map();
  const list = element("ul", { className: "chips" });
  const chip = ({ name, size: bytes }) => element("li", {},
    name, quiet(size(bytes)), button("×", () => { files.delete(name); draw(); }, { ariaLabel: `Remove ${name}` }));
  const draw = () => fill(list, [...files.values()].map(chip));
  const add = chosen => {
    if ([...chosen].some(file => isCase(file.name))) [...files.keys()].filter(isCase).forEach(name => files.delete(name));
    for (const file of chosen) files.set(file.name, file);
    draw();
  };

  const input = element("input", { id: "files", type: "file", multiple: true });
  input.onchange = () => { add(input.files); input.value = ""; };
  const zone = element("label", {
    className: "drop",
    ondragover: () => zone.classList.add("over"),
    ondragleave: () => zone.classList.remove("over"),
    ondrop: event => { zone.classList.remove("over"); add(event.dataTransfer.files); },
  });
  fill(zone, input, element("strong", {}, "Drop a case and its mesh here"),
    quiet("or click to choose them: a .yaml and a .msh file"));
  return { nodes: [zone, list], files };
}

function describe(form, files, limits) {
  const total = files.reduce((sum, file) => sum + file.size, 0);
  if (files.length === 0) throw new Error("Choose a case and its mesh first.");
  if (files.every(file => isCase(file.name))) throw new Error("The mesh is missing. Add the .msh file that the case names.");
  if (total > limits.upload_bytes) {
    throw new Error(`The files take ${size(total)}, and the host accepts ${size(limits.upload_bytes)} for one job. `
      + "Save the mesh as binary, or send a coarser one and refine it here.");
  }

  const job = new FormData();
  job.append("json", "false");
  for (const [name, value] of new FormData(form)) {
    for (const part of name === "set" ? value.split(";") : [value]) {
      if (part.trim()) job.append(name, part.trim());
    }
  }

  // Dropped files have no folders, so a single mesh stands for whichever the case names.
  const meshes = files.filter(file => isMesh(file.name));
  if (meshes.length === 1) job.append("mesh", meshes[0].name);
  for (const file of files) job.append("files", file, file.name);
  return job;
}

const textInput = (name, typed, placeholder = "") =>
  element("input", { name, placeholder, value: typed.get(name) ?? "", autocomplete: "off", spellcheck: false });

/** A field for each of the host's options that suits the kind and has no field yet. The dropped files decide the mesh. */
function furtherFields(options, kind, usual, typed) {
  const isFurther = ({ name, form, kinds }) => kinds.includes(kind) && form !== "mesh" && ![...usual, "json"].includes(name);
  return options.filter(isFurther).map(({ name, form, description }) => element("label", {},
    element("code", {}, `--${name}`),
    form === "switch"
      ? element("input", { name, type: "checkbox", value: "true", checked: typed.has(name) })
      : textInput(name, typed),
    description));
}

export function jobForm({ limits, options }) {
  const picker = filePicker();
  const [purpose, usual, further] = [quiet(), element("div", { className: "options" }), element("div", { className: "further" })];
  const refused = element("p", { id: "refused", className: "notice", role: "alert", hidden: true });
  const sent = element("progress", { hidden: true, ariaLabel: "Upload" });
  const submit = element("button", { id: "submit", className: "primary" });

  const choose = kind => {
    const [verb, description, fields] = kinds[kind];
    const typed = new FormData(form);
    fill(submit, verb);
    fill(purpose, description);
    fill(usual, [...fields, ["name", "Job name", "the case’s"]].map(([name, label, placeholder]) =>
      element("label", {}, label, textInput(name, typed, placeholder))));
    fill(further, furtherFields(options, kind, fields.map(([name]) => name), typed));
  };
  const tab = ([kind, [verb]]) => element("label", { id: `kind-${kind}` },
    element("input", { type: "radio", name: "kind", value: kind, checked: kind === "solve", onchange: () => choose(kind) }),
    verb);
  const tabs = element("div", { className: "tabs", role: "radiogroup", ariaLabel: "Kind of job" },
    Object.entries(kinds).map(tab));

  const onsubmit = async event => {
    event.preventDefault();
    say(refused, null);
    [submit.disabled, sent.hidden, sent.value] = [true, false, 0];
    try {
      const job = await upload(describe(form, [...picker.files.values()], limits), share => sent.value = share);
      location.hash = `#/jobs/${job.id}`;
    } catch (error) {
      say(refused, error.message);
    }
    [submit.disabled, sent.hidden] = [false, true];
  };

  const form = element("form", { className: "card", onsubmit },
    element("h2", {}, "New job"),
    picker.nodes,
    element("div", { className: "row" }, tabs, purpose),
    usual,
    element("details", { id: "more" }, element("summary", {}, "More options"), further),
    refused,
    element("div", { className: "row" }, submit, sent));
  choose("solve");
  return form;
}
