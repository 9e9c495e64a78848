// The player as a component of the app.

import { Outbox } from "./outbox.js";
import { Player } from "./player.js";

/** @type {WeakMap<Node, Player>} */
const players = new WeakMap();

/**
 * Streamlit calls this on every change of the data, with the same parent.
 * @param {Mounting<PlayerOptions>} mounting
 */
export async function mount(mounting) {
  const { parentElement, data } = mounting;
  if (!players.has(parentElement))
    players.set(parentElement, new Player(parentElement, data, new Outbox(parentElement)));
  const player = players.get(parentElement);
  player.outbox.update(mounting);
  await player.load(data);
  return () => player.close();
}
