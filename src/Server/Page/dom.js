// Building and wording the page. Text only ever enters as text nodes, so a name cannot become markup.

/** An element with the given properties and children. Strings become text; null and false are left out. */
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  fill(node, ...children);
  return node;
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(child => child != null && child !== false));
}

export const card = (title, ...children) => element("section", { className: "card" }, element("h2", {}, title), children);

export const quiet = (...children) => element("span", { className: "quiet" }, children);

export function table(headings, rows) {
  const head = element("thead", {}, element("tr", {}, headings.map(heading => element("th", {}, heading))));
  const body = element("tbody", {}, rows.map(cells => element("tr", {}, cells.map(cell => element("td", {}, cell)))));
  return element("div", { className: "scroll" }, element("table", {}, head, body));
}

/** A list of labels and values, without those that have no value. */
export const facts = entries => element("dl", {},
  entries.filter(([, value]) => value).map(([label, value]) => [element("dt", {}, label), element("dd", {}, value)]));

/** Shows the message in a notice, or hides the notice when there is none. */
export function say(notice, message) {
  notice.hidden = !message;
  notice.textContent = message ?? "";
}

/** A button that is disabled while its action runs, and says so if the action fails. */
export function button(label, action, properties = {}) {
  const node = element("button", { type: "button", ...properties }, label);
  node.onclick = async () => {
    node.disabled = true;
    try {
      await action();
    } catch (error) {
      alert(error.message);
    }
    node.disabled = false;
  };
  return node;
}

/** An SVG as an image, in which no script runs. */
export const picture = (svg, alt) =>
  element("img", { className: "plot", alt, src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}` });

export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

export function size(bytes) {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  return `${+(bytes / 1024 ** power).toFixed(1)} ${["bytes", "KiB", "MiB", "GiB", "TiB"][power]}`;
}

export function duration(seconds) {
  if (seconds >= 2 * 86400) return `${+(seconds / 86400).toFixed(1)} days`;
  if (seconds >= 3600) return `${+(seconds / 3600).toFixed(1)} h`;
  return seconds >= 60 ? `${+(seconds / 60).toFixed(1)} min` : `${+seconds.toFixed(1)} s`;
}

export const moment = time => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
