// An ended job: one sentence, then the proof, then the tabs that apply to it.

import { Answer } from "./answer.js";
import { html, notice } from "./dom.js";
import { formsPanel } from "./forms.js";
import { graphPanel } from "./graph.js";
import { proofSection } from "./proof.js";
import { sensitivityPanel, valuesPanel } from "./sensitivity.js";
import { hasSteps, stepsPanel } from "./steps.js";
import { facts, toneOf } from "./summary.js";
import { tabs } from "./tabs.js";
import { verdict } from "./verdict.js";

const WARNINGS_SHOWN = 5;
const MOST_LINES_DRAWN = 200;

export function resultView(job, signal) {
  const answer = job.result && new Answer(job, signal);
  return html(
    `div.stack.loose.${toneOf(job)}`,
    html(
      "div.stack",
      facts(job),
      html("h2.verdict", verdict(job)),
      job.error && notice("bad", job.error),
      warnings(job.warnings),
    ),
    answer && [proofSection(answer), tabs(panels(answer))],
  );
}

function warnings(messages) {
  const notices = messages.map((message) => notice("caution", message));
  if (notices.length <= WARNINGS_SHOWN) return notices;
  return html("details", html("summary", `${notices.length} warnings`), html("div.stack", notices));
}

function panels(answer) {
  const { size } = answer.job;
  const isOptimal = answer.result.status === "optimal";
  return [
    size.variables === 2 &&
      size.constraints <= MOST_LINES_DRAWN && ["Graph", () => graphPanel(answer)],
    isOptimal && ["Sensitivity", () => sensitivityPanel(answer)],
    !isOptimal && answer.x.size > 0 && ["Values", () => valuesPanel(answer)],
    hasSteps(answer) && ["Steps", () => stepsPanel(answer)],
    ["Dual", () => formsPanel(answer, "dual")],
    ["Model", () => formsPanel(answer, "original")],
  ].filter(Boolean);
}
