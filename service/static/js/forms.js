// The model, or its dual, in LP format: to read, to edit or to save.

import { button, byId, eventually, html } from "./dom.js";
import { download } from "./download.js";
import { setFile } from "./editor.js";

/** In variables, constraints and nonzeros together. */
const LARGEST_LISTED = 5000;

const ABOUT = {
  original: "The model as the service read it.",
  dual:
    "The dual has a variable for each constraint: its price. Where either model has an optimum, " +
    "the other has the same one. Integrality is left out.",
};

export function formsPanel(answer, form) {
  const { variables, constraints, nonzeros } = answer.job.size;
  const fetchText = () => answer.file("model", { format: "lp", form });
  const saves = ["lp", "mps", "json"].map((format) =>
    download(format.toUpperCase(), answer, "model", { format, form }),
  );
  if (variables + constraints + nonzeros > LARGEST_LISTED) {
    return html(
      "div.stack",
      html("p.muted", ABOUT[form]),
      html("div.bar", html("span.hint", "It is too long to list here."), saves),
    );
  }
  return eventually("Writing it out…", async () => {
    const file = await fetchText();
    const edit = () => setFile(file).then(() => byId("source").focus());
    return [
      html("p.muted", ABOUT[form]),
      html("pre.listing", { tabindex: 0 }, await file.text()),
      html("div.bar", button("", edit, "Open in the editor"), saves),
    ];
  });
}
