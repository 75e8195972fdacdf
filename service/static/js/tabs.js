// Tabs that the arrow keys move through. A panel is built when it is first shown.

import { html } from "./dom.js";

/** The reader's last choice carries over to the next job. */
let preferred = null;

export function tabs(entries) {
  const panels = entries.map(([label]) =>
    html("div", { role: "tabpanel", id: `panel-${label}`, "aria-label": label }),
  );
  const buttons = entries.map(([label], i) =>
    html(
      "button",
      { role: "tab", "aria-controls": panels[i].id, onclick: () => choose(i), onkeydown: move(i) },
      label,
    ),
  );

  function show(chosen) {
    buttons.forEach((tab, i) => {
      tab.setAttribute("aria-selected", i === chosen);
      tab.tabIndex = i === chosen ? 0 : -1;
      panels[i].hidden = i !== chosen;
    });
    if (!panels[chosen].hasChildNodes()) panels[chosen].append(entries[chosen][1]());
  }

  function choose(i) {
    preferred = entries[i][0];
    show(i);
    buttons[i].focus();
  }

  function move(i) {
    return (event) => {
      const target = { ArrowLeft: i - 1, ArrowRight: i + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      choose((target + entries.length) % entries.length);
    };
  }

  show(
    Math.max(
      0,
      entries.findIndex(([label]) => label === preferred),
    ),
  );
  return html(
    "div",
    html("div", { role: "tablist", "aria-label": "More about the result" }, buttons),
    panels,
  );
}
