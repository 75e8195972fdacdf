// The API key: asked for when the service wants one, and kept until the tab closes.

import { byId } from "./dom.js";

const STORED = "farkas.key";
const dialog = byId("key-dialog");
let asking = null;

export const currentKey = () => sessionStorage.getItem(STORED);

/** Resolves to whether a key was given. Requests that are refused together share one question. */
export function askForKey(reason = "It is kept in this tab only, until you close it.") {
  asking ??= new Promise((resolve) => {
    byId("change-key").hidden = false;
    byId("key-reason").textContent = reason;
    byId("key").value = dialog.returnValue = "";
    dialog.onclose = () => {
      const isGiven = dialog.returnValue === "use";
      if (isGiven) sessionStorage.setItem(STORED, byId("key").value.trim());
      asking = null;
      resolve(isGiven);
    };
    dialog.showModal();
  });
  return asking;
}

byId("key-dismiss").onclick = () => dialog.close();
byId("change-key").hidden = !currentKey();
