// The QR code of the slide in view, for the room's phones.

import { answer } from "../channel.js";
import { element } from "../dom.js";
import { fetchQrCode } from "../frames/fetch.js";

const LOOPBACK = /^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/;
const UNREACHABLE = "Phones cannot reach localhost. Start the app again with --server.address 0.0.0.0, and go on in " +
  "this tab, which keeps your decks. The code then gives this machine's address on the room's network.";

export class QrCode {
  image = element("img");
  advice = element("p");
  host = element("input", {
    type: "text",
    spellcheck: false,
    placeholder: "this machine's name",
    onchange: () => this.draw(),
  });
  field = element("label", {}, "Phones open ", this.host);
  root = element("div", { className: "vg-qr", hidden: true }, this.image, this.advice, this.field);
  address = "";

  constructor() {
    this.root.onclick = ({ target }) => void (this.field.contains(/** @type {Node} */ (target)) || this.hide());
    this.field.hidden = !LOOPBACK.test(location.hostname);
  }

  get isShown() {
    return !this.root.hidden;
  }

  hide() {
    this.root.hidden = true;
  }

  /** @param {string} address */
  toggle(address) {
    this.root.hidden = this.isShown;
    this.address = address;
    if (this.isShown) return this.draw();
  }

  /** The page stays where it is, since decks are kept by its address. Only the code names the machine. */
  async draw() {
    this.image.hidden = true;
    this.host.value = this.host.value.trim() || (answer?.room[0] ?? "");
    try {
      const address = this.reachable();
      this.image.src = await fetchQrCode(address.href);
      Object.assign(this.image, { alt: `QR code of ${address}`, hidden: false });
      const others = answer?.room.slice(1).join(", ");
      const scan = `Scan to open this view.${others ? ` This machine also has the address ${others}.` : ""}`;
      this.advice.textContent = LOOPBACK.test(address.hostname) ? UNREACHABLE : scan;
    } catch (error) {
      this.advice.textContent = /** @type {Error} */ (error).message;
    }
  }

  /** Returns the view's address at the host in the box. A bare name or number keeps this page's port. */
  reachable() {
    const [own, typed] = [new URL(this.address), this.host.value];
    if (!typed) return own;
    const isBare = !typed.includes("://");
    const whole = isBare ? `${own.protocol}//${typed}` : typed;
    if (!URL.canParse(whole)) {
      throw new Error(`“${typed.slice(0, 60)}” is no address. Type this machine's name or number.`);
    }
    const base = new URL(whole);
    if (isBare) base.port ||= own.port;
    return new URL(own.pathname + own.search, base);
  }
}
