// The page that a form's fields lead to, or an address to go to. Nothing, if the server's answer is neither.

import { send } from "../sign-in.js";

const LONGEST_WAIT_MS = 45_000;

export async function pageAfter(address, fields) {
  const failed = document.getElementById("request-failed");
  try {
    const response = await send(address, {
      method: "POST",
      body: new URLSearchParams(fields),
      headers: { "X-In-Place": "true" },
      // Anew for each try, as signing in again between two may take any time.
      get signal() {
        return AbortSignal.timeout(LONGEST_WAIT_MS);
      },
    });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const leadsTo = response.headers.get("HX-Redirect");
    failed.hidden = response.ok && Boolean(leadsTo || page.getElementById("save-bar"));
    if (failed.hidden) return leadsTo ? { leadsTo } : page;
  } catch {
    failed.hidden = false;
  }
}
