// Find the line that a JSON pointer refers to.

const TOKENS = /"(?:[^"\\]|\\.)*"|[{}[\],:\n]|[^\s{}[\],:"]+/g;

/** The line of the pointer's entry or, if that is missing, of the nearest entry around it. */
export function lineOfPointer(text, pointer) {
  const wanted = pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  const path = [];
  let [line, previous, found, depth] = [1, "", null, 0];
  for (const [token] of text.matchAll(TOKENS)) {
    if (token === "\n") line += 1;
    else if (token === "}" || token === "]") path.pop();
    else if (token === "," && typeof path.at(-1) === "number") path[path.length - 1] += 1;
    else if (token === ":") path[path.length - 1] = JSON.parse(previous);
    else if (token === ",") path[path.length - 1] = null;
    else {
      if (
        path.length > depth &&
        path.every((key, i) => key !== null && String(key) === wanted[i])
      ) {
        [found, depth] = [line, path.length];
      }
      if (token === "{" || token === "[") path.push(token === "[" ? 0 : null);
    }
    if (token !== "\n") previous = token;
  }
  return found;
}
