// The opening pages: the verdict on each station, and one station's findings, diagram and assumptions.
import { cause } from "./cause.js";
import { crossingSection } from "./crossing.js";
import { firstOf, html, section, table } from "./dom.js";
import { address } from "./frame.js";
import { findingTitle } from "./run.js";
import { Schematic } from "./schematic.js";
import { badge, capital, count, limitName, metres, number, pointLetter, where } from "./words.js";

const MEANINGS = {
  proved: "No run of any length reaches a hazard, within the assumptions below.",
  violated: "There is a run that reaches a hazard.",
  unknown: "Neither proved nor violated. Do not treat this as a pass.",
};

/** All of a station's findings, each with its property's id and title and its number from 1. */
export function findingsOf(station) {
  const all = station.properties.flatMap(({ id, title, findings }) => findings.map((one) => ({ ...one, id, title })));
  return all.map((finding, index) => ({ ...finding, number: index + 1 }));
}

function bullets(items, most = 8) {
  return firstOf(items, most, (some) =>
    html(
      "ul",
      some.map((item) => html("li", item)),
    ),
  );
}

function remarks(heading, found) {
  const item = ({ message, location, accepted }) => [
    message,
    accepted && ` (accepted: ${accepted})`,
    " ",
    html("code.where", where(location)),
  ];
  const list = (some) =>
    html(
      "ul",
      some.map((remark) => html("li", item(remark))),
    );
  return found.length > 0 && section(`${heading} (${found.length})`, firstOf(found, 6, list));
}

function findingCard(finding, stationNumber) {
  const href = address({ station: stationNumber, finding: finding.number });
  const action = finding.trace.length ? `Show it in ${count(finding.trace.length, "steps")}` : "Show the place";
  return html(
    `article.finding.${finding.verdict}`,
    html("h3", badge(finding.verdict), " ", findingTitle(finding), html("a.button", { href }, action)),
    finding.accident && html("p", `${capital(finding.accident)}.`),
    cause(finding),
  );
}

function slackTable(track, schematic) {
  const go = (name) => () => {
    schematic.find(name);
    schematic.element.scrollIntoView({ block: "nearest" });
  };
  const row = (junction) => {
    const arm = junction.arms.find(({ slack }) => slack === junction.slack);
    return [
      html("button.link", { type: "button", onclick: go(junction.name) }, junction.name),
      html(arm.slack < 0 ? "strong.short" : "span", metres(arm.slack), arm.slack < 0 && " ✕"),
      `${pointLetter(arm) || `on ${arm.edge}`} at ${metres(arm.obstruction)}; ${limitName(arm)} at ${metres(arm.limit)}`,
      junction.arms.some(({ assumed }) => assumed.length) ? "assumed" : "given",
    ];
  };
  const tightest = [...track.junctions.values()].sort((a, b) => a.slack - b.slack);
  const [error, front, rear] = ["position_error", "front_margin", "rear_margin"].map((key) =>
    metres(number(track.system[key])),
  );
  return section(
    "Slack",
    html("p.hint", "How far the tightest obstruction point of each junction stands outside what it protects."),
    firstOf(tightest, 10, (some) => table(["Junction", "Slack", "Tightest point", "Values"], some.map(row))),
    html("p", `Position error ${error}; front margin ${front}; rear margin ${rear}.`),
  );
}

function scope({ scope: { trains, rounds, assumptions }, crossings }) {
  // Outside a bounded search, only the crossings' properties are limited to so many trains.
  const atCrossings = crossings.length > 0 && rounds === "any";
  const limited = `${atCrossings ? "Any number of trains, but at a crossing " : ""}${count(trains, "trains")}`;
  const many = trains === "any" ? "Any number of trains" : limited;
  const long = rounds === "any" ? "runs of any length" : `runs of ${count(rounds, "rounds")}`;
  return section("Assumptions", html("p", `${many}, and ${long}, provided that:`), bullets(assumptions, Infinity));
}

function diagram(station, track, findings) {
  const flags = new Map();
  for (const { id, verdict, objects } of findings) {
    const key = JSON.stringify(objects);
    const text = `${flags.get(key)?.text ?? ""} ${verdict === "violated" ? "✕" : "?"} ${id}`;
    if (!flags.get(key)?.text.endsWith(id)) flags.set(key, { text: text.trim(), objects });
  }
  const options = { name: station.name, flags: [...flags.values()], withSlack: station.verdict === "proved" };
  return new Schematic(track, {
    ...options,
    symbols: {
      slack: options.withSlack && !track.hasTable && !station.assumed.length && track.junctions.size,
      hazard: findings.some(({ objects }) => objects.length),
    },
  });
}

export function stationPage(station, track, stationNumber) {
  const findings = findingsOf(station).sort((a, b) => (b.verdict === "violated") - (a.verdict === "violated"));
  const schematic = track && diagram(station, track, findings);
  const counts = (named) =>
    Object.entries(named)
      .filter(([, many]) => many)
      .map(([noun, many]) => count(many, noun))
      .join(", ");
  const caveats = [
    [station.assumed, "assumed values"],
    [station.warnings, "warnings"],
    [station.scope.not_covered, "parts"],
  ]
    .filter(([found]) => found.length)
    .map(([found, noun]) => count(found.length, noun) + (noun === "parts" ? " not covered" : ""));
  const sample = address({ station: stationNumber, sample: 1 });
  return [
    html("h1", badge(station.verdict), " ", station.name),
    html("p.lead", MEANINGS[station.verdict], caveats.length > 0 && html("strong", ` It has ${caveats.join(", ")}.`)),
    html(
      "p.hint",
      html("code", station.file),
      ` · ${counts(station.counts)}`,
      station.scope.spec && ` · spec ${station.scope.spec}`,
    ),
    html(
      "ul.properties",
      station.properties.map(({ id, title, verdict }) => html("li", html("b", id), ` ${title} `, badge(verdict))),
    ),
    station.verdict !== "violated" &&
      station.reasons.length > 0 &&
      section("Why it is not proved", bullets(station.reasons)),
    findings.length > 0 &&
      section(
        `Findings (${findings.length})`,
        firstOf(findings, 3, (some) =>
          html(
            "div",
            some.map((one) => findingCard(one, stationNumber)),
          ),
        ),
      ),
    schematic &&
      section(
        ["Track diagram", station.sample.length > 0 && html("a.button", { href: sample }, "Play a sample run")],
        schematic.element,
      ),
    station.crossings.map(crossingSection),
    html("div.columns", scope(station), track?.junctions.size > 0 && !track.hasTable && slackTable(track, schematic)),
    remarks("Not covered", station.scope.not_covered),
    remarks("Changes to the shipped spec", station.scope.spec_changes),
    remarks("Warnings", station.warnings),
    remarks("Assumed values", station.assumed),
    station.verdict === "violated" &&
      station.reasons.length > 0 &&
      section("What kept it from a proof", bullets(station.reasons)),
    station.notes.length > 0 && section("Notes", bullets(station.notes)),
    counts(station.evidence) && html("p.hint", `Checked: ${counts(station.evidence)}.`),
  ];
}

export function summaryPage({ verdict, stations, errors }) {
  const order = ["violated", "unknown", "proved"];
  const numbered = stations.map((station, index) => ({ ...station, number: index + 1 }));
  const links = (station) =>
    findingsOf(station)
      .slice(0, 4)
      .map((finding) =>
        html(
          "div",
          html("a", { href: address({ station: station.number, finding: finding.number }) }, findingTitle(finding)),
        ),
      );
  const row = (station) => [
    badge(station.verdict),
    html("a", { href: address({ station: station.number }) }, station.name),
    html("code", station.file),
    [links(station), findingsOf(station).length > 4 && "and more", !findingsOf(station).length && station.reasons[0]],
  ];
  const tally = order.map((one) => `${stations.filter((station) => station.verdict === one).length} ${one}`);
  const unread = errors.map((error) => [html("code", where(error.location)), ` ${error.cause}; ${error.remedy}`]);
  numbered.sort((a, b) => order.indexOf(a.verdict) - order.indexOf(b.verdict));
  return [
    html("h1", badge(verdict), " ", count(stations.length, "stations")),
    html("p.lead", `${tally.join(", ")}.`),
    errors.length > 0 && section("Not verified", bullets(unread)),
    stations.length > 0 && table(["Verdict", "Station", "File", "Findings"], numbered.map(row)),
  ];
}
