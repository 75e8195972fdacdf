// Building elements. A string child always becomes a text node, never markup.

function fill(node, classes, parts) {
  if (classes.length) node.setAttribute("class", classes.join(" "));
  const attributes = parts[0]?.constructor === Object ? parts.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.replace(/^on/, ""), value);
    else if (value != null) node.setAttribute(name, value);
  }
  return replace(node, parts);
}

/** `html("a.quiet", {href}, "text")`. Attributes are optional; children may nest, or be absent. */
export function html(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElement(tag), classes, parts);
}

export function svg(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, parts);
}

export function replace(node, ...children) {
  node.replaceChildren(
    ...children.flat(Infinity).filter((child) => child != null && child !== false),
  );
  return node;
}

export const byId = (id) => document.getElementById(id);

export const button = (selector, onclick, ...children) =>
  html(`button${selector}`, { type: "button", onclick }, children);

/** Unlike `disabled`, this leaves the keyboard's focus on the button. */
export const dim = (node, isDimmed) => node.setAttribute("aria-disabled", isDimmed);

export const notice = (tone, ...children) => html(`div.notice.${tone}`, children);

export const failure = (error) => html("div.notice.bad", { role: "alert" }, error.message);

/** A region that sideways scrolling, by keyboard too, keeps within a narrow screen. */
export const scrolls = (child) => html("div.scrolls", child);

/** Labelled numbers in a row; those without a value are left out. */
export const figures = (pairs) =>
  html(
    "dl.figures",
    pairs.map(
      ([label, value]) => value != null && html("div", html("dt", label), html("dd", value)),
    ),
  );

/** A placeholder that becomes what `work` returns, or its error with a way to try again. */
export function eventually(message, work) {
  const slot = html("div.stack");
  async function attempt() {
    replace(slot, html("p.waiting", message));
    try {
      replace(slot, await work());
    } catch (error) {
      if (error.name === "AbortError") return;
      replace(slot, failure(error), error.isPassing && html("p", button("", attempt, "Try again")));
    }
  }
  attempt();
  return slot;
}
