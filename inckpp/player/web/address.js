// The step in the address, as #step=3 or #move=12. It goes after the # because a server need never hear of it.

/** @returns {LinkedStep | null} */
export function linkedStep() {
  const values = new URLSearchParams(location.hash.slice(1));
  const step = Number(values.get("move") ?? values.get("step"));
  if (!Number.isInteger(step) || step < 1) return null;
  return { position: step - 1, everyMove: values.has("move"), stretch: Number(values.get("stretch")) };
}

/** @param {LinkedStep | null} step */
export function linkStep(step) {
  if (location.protocol === "about:") return; // in a notebook
  let hash = "";
  if (step) hash = `#${step.everyMove ? "move" : "step"}=${step.position + 1}`;
  else if (!linkedStep()) return;
  if (step?.stretch) hash += `&stretch=${step.stretch}`;
  if (hash !== location.hash) history.replaceState(history.state, "", location.href.split("#")[0] + hash);
}
