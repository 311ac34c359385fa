// Runs inside an HTML download: the app's own player, over the frames that the file holds.

import { unzipped } from "../base64.js";
import { explainWords } from "../controls/glossary.js";
import { linkTerms } from "../controls/terms.js";
import { Player } from "../deck/player.js";
import { element } from "../dom.js";

/** @param {string} text */
const expanded = (text) => new Response(unzipped(text, "gzip"));

/** @param {{ library: string, slides: StoredSlide[], isDeck: boolean }} saved `library` is plotly.js, if any chart is flat */
export async function open({ library, slides, isDeck }) {
  if (library) document.head.append(element("script", { textContent: await expanded(library).text() }));
  explainWords();
  linkTerms();
  const address = element("small", { className: "vg-caption" });
  const player = new Player({
    slides,
    picture(index, changes) {
      const { sliders: [spec], stops } = slides[index];
      const wanted = spec && (changes[spec.name] ?? spec.value);
      return expanded((stops.find(({ value }) => value === wanted) ?? stops[0]).packed).arrayBuffer();
    },
    arrived: (index) => address.replaceChildren(slides[index].address),
  });
  document.documentElement.classList.toggle("vg-large", isDeck);
  player.buttons.hidden = !isDeck;
  player.foot.append(address);
  document.body.append(player.root);
  await player.go(0);
}
