// Messages to Python. Streamlit drops what is sent while the connection is down, so a message is sent again
// until Python says that it has arrived. ui/component.py is the other end.

const RETRY_MILLISECONDS = 1000;
// Sending would start the page's script afresh, and a running script has most likely heard already.
const BUSY = '[data-test-connection-state="CONNECTED"][data-test-script-state="running"]';

export class Outbox {
  /** @param {Node} owner Nothing is sent once this has left the page. */
  constructor(owner) {
    this.owner = owner;
    /** @type {{ id: string, body: object } | null} */
    this.waiting = null;
    this.timer = 0;
  }

  /**
   * Call it at each update of the component.
   * @param {Mounting<unknown>} mounting
   */
  update({ data, setTriggerValue }) {
    this.trigger = setTriggerValue;
    if (data.received === this.waiting?.id) this.waiting = null;
  }

  /**
   * A message replaces one that is still waiting, so each must say all that Python needs.
   * @param {object} body
   */
  post(body) {
    this.waiting = { id: `${Date.now()}.${Math.random()}`, body };
    this.#send(true);
  }

  /** @param {boolean} isNew */
  #send(isNew) {
    clearTimeout(this.timer);
    if (!this.waiting || !this.owner.isConnected) return;
    if (isNew || !document.querySelector(BUSY)) this.trigger("message", this.waiting);
    this.timer = setTimeout(() => this.#send(false), RETRY_MILLISECONDS);
  }
}
