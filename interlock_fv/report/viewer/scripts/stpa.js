// A hazard analysis: its tables, which were written when the report was made, or the run at #run=3&step=5.
import { html } from "./dom.js";
import { asked, data, start } from "./frame.js";
import { findingPage, findingTitle } from "./run.js";
import { Track } from "./track.js";
import { badge } from "./words.js";

let track = null;
let lastLink = null;

function tables() {
  const template = document.createElement("template");
  template.innerHTML = data.html;
  const links = [...template.content.querySelectorAll("a")];
  links.forEach((link, index) => link.addEventListener("click", () => (lastLink = index)));
  // Coming back from a run, carry on from the link that led to it.
  if (lastLink !== null) requestAnimationFrame(() => links[lastLink].scrollIntoView({ block: "center" }));
  return { trail: [[data.title]], content: template.content };
}

start(() => {
  const property = data.station.properties[asked("run") - 1];
  if (!property) return tables();
  track ??= new Track(data.station.layout, data.drawing);
  const finding = { ...property.findings[0], id: property.id, title: property.title };
  const [, ...rest] = findingPage(data.station, track, finding);
  return {
    trail: [[data.title, "#"], [findingTitle(finding)]],
    content: [html("h1", badge("violated", "what if"), " ", findingTitle(finding)), rest],
  };
});
