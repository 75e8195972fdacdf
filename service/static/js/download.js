// Saving a file from the API. A plain link could not carry the key.

import { button, failure, html, replace } from "./dom.js";
import { titleOf } from "./summary.js";

export function download(label, answer, question, query) {
  const trouble = html("span");
  async function save() {
    replace(trouble);
    const href = URL.createObjectURL(await answer.file(question, query));
    const suffix = query.form === "original" ? "" : `-${query.form ?? question}`;
    html("a", { href, download: `${titleOf(answer.job)}${suffix}.${query.format}` }).click();
    URL.revokeObjectURL(href);
  }
  const onclick = () => save().catch((error) => replace(trouble, failure(error)));
  return html("span", button("", onclick, `Save ${label}`), trouble);
}
