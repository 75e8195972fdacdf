// Requests to the public API. Paths are relative, so the page also works under a proxy's prefix.

import { askForKey, currentKey } from "./key.js";

export class ApiError extends Error {
  constructor(status, problem) {
    super(problem.detail ?? `The service answered with status ${status}.`);
    this.faults = problem.errors ?? [];
    this.isPassing = [0, 401, 429, 502, 503, 504].includes(status);
    this.status = status;
  }
}

async function send(path, { query = {}, asksForKey = true, ...init }) {
  const key = currentKey();
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  const url = `v1/${path}?${new URLSearchParams(query)}`;
  const response = await fetch(url, { ...init, headers }).catch((error) => {
    if (error.name === "AbortError") throw error;
    throw new ApiError(0, { detail: "The service does not answer. Is it still running?" });
  });
  if (response.ok) return response;
  if (response.status === 401 && asksForKey) {
    const reason = key ? "That key was not accepted. Try another." : undefined;
    if (key !== currentKey() || (await askForKey(reason))) return send(path, { query, ...init });
  }
  throw new ApiError(response.status, await response.json().catch(() => ({})));
}

export const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

/** A GET that asks again for as long as the service is still working out the answer. */
export async function get(path, options = {}) {
  for (;;) {
    const response = await send(path, options);
    if (response.status !== 202) return response;
    await pause(Number(response.headers.get("Retry-After") ?? 1));
  }
}

export const getJson = async (path, options) => (await get(path, options)).json();

export const post = async (path, options) =>
  (await send(path, { method: "POST", ...options })).json();

export const jobPath = (id) => `jobs/${encodeURIComponent(id)}`;

export const hasEnded = (job) => !["queued", "running"].includes(job.state);

const PROGRESS_SECONDS = 0.4;

/** Resolves to the ended job, and reports each sight of it before that. It outlasts an outage. */
export async function follow(id, signal, report) {
  let job = null;
  for (;;) {
    try {
      job = await getJson(jobPath(id), {
        query: { wait: PROGRESS_SECONDS, vectors: "named" },
        signal,
      });
      if (hasEnded(job)) return job;
      report(job, null);
    } catch (error) {
      if (!job || !error.isPassing || error.status === 401) throw error;
      report(job, error);
      await pause(1);
    }
  }
}
