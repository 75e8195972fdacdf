// The list of recent jobs.

import { getJson, hasEnded } from "./api.js";
import { byId, html, replace } from "./dom.js";
import { addressOf, badge, titleOf } from "./summary.js";

const SHOWN = 8;
const REFRESH_MILLISECONDS = 2000;
const list = byId("recent").querySelector("ul");
let [timer, latest] = [null, null];

/** A failure leaves the list as it is: whatever the reader does next will explain it. */
export async function refreshRecent({ asksForKey = false } = {}) {
  const request = (latest = getJson("jobs", { query: { limit: SHOWN }, asksForKey }));
  const page = await request.catch(() => null);
  if (!page || request !== latest) return;
  const focused = list.contains(document.activeElement) && document.activeElement.hash;
  replace(list, page.jobs.map(entry));
  [...list.querySelectorAll("a")].find((link) => link.hash === focused)?.focus();
  byId("recent").hidden = !page.jobs.length;
  clearTimeout(timer);
  if (!page.jobs.every(hasEnded)) timer = setTimeout(refreshRecent, REFRESH_MILLISECONDS);
}

function entry(job) {
  const href = addressOf(job.id);
  const link = html(
    "a",
    { href, "aria-current": href === location.hash ? "page" : null },
    html("span", html("bdi", titleOf(job)), job.parent && html("span.hint", " what-if")),
    badge(job),
    html("time.hint", { datetime: job.created_at }, when(new Date(job.created_at))),
  );
  return html("li", link);
}

const when = (date) =>
  date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString([], { timeStyle: "short" })
    : date.toLocaleDateString([], { month: "short", day: "numeric" });
