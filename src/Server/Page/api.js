// Talking to the host. The token stays in this tab's session storage and travels only in a header.
import { element, say } from "./dom.js";

const key = "hemivar-token";
const unreachable = "The host does not answer. Your jobs are safe with it.";

export const isSignedIn = () => sessionStorage.getItem(key) !== null;

export async function signIn(token) {
  if (!/^[!-~]+$/.test(token)) throw new Error("That is not a token. It starts with hv_ and has no spaces.");
  await call("status", { token });
  sessionStorage.setItem(key, token);
}

export function signOut() {
  sessionStorage.removeItem(key);
  dispatchEvent(new Event("hashchange"));
}

function refusal(status, text) {
  if (status === 401 && isSignedIn()) signOut();
  let message = `The host answered with status ${status}.`;
  try {
    message = JSON.parse(text).message ?? message;
  } catch {
    // A proxy in front of the host has its own error pages.
  }
  return Object.assign(new Error(message), { status });
}

export async function call(path, { token = sessionStorage.getItem(key), ...options } = {}) {
  const response = await fetch(`api/${path}`, { ...options, headers: { Authorization: `Bearer ${token}` } })
    .catch(() => Promise.reject(new Error(unreachable)));
  if (!response.ok) throw refusal(response.status, await response.text());
  return response;
}

export const json = async (path, options) => (await call(path, options)).json();

export const text = async (path, options) => (await call(path, options)).text();

export async function download(path, name) {
  const href = URL.createObjectURL(await (await call(path)).blob());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Submits a job. Unlike fetch, XMLHttpRequest tells how much has been sent. */
export function upload(form, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", "api/jobs");
    request.setRequestHeader("Authorization", `Bearer ${sessionStorage.getItem(key)}`);
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onerror = () => reject(new Error(
      "The upload failed. If a file has changed since you chose it, choose it again; otherwise the host does not answer."));
    request.onload = () => request.status === 201
      ? resolve(JSON.parse(request.responseText))
      : reject(refusal(request.status, request.responseText));
    request.send(form);
  });
}

/** Repeats a step until it returns true or the view is left. It rides out a restart of the host. */
export async function repeat(signal, pause, step) {
  const trouble = document.querySelector("#trouble");
  while (!signal.aborted) {
    let wait = pause;
    try {
      const finished = await step();
      say(trouble, null);
      if (finished) return;
    } catch (error) {
      if (signal.aborted) return;
      if (error.status < 500) throw error;
      say(trouble, `${error.message} Trying again…`);
      wait = 3000;
    }
    await new Promise(resolve => setTimeout(resolve, wait));
  }
}
