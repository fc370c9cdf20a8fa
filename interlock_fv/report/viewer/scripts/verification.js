// Chooses the page of a verification report from the address: #station=1&finding=2&step=5.
import { address, asked, data, start } from "./frame.js";
import { findingsOf, stationPage, summaryPage } from "./overview.js";
import { findingPage, findingTitle, samplePage } from "./run.js";
import { Track } from "./track.js";

const tracks = new Map();

function trackOf(station) {
  if (station.layout && !tracks.has(station)) tracks.set(station, new Track(station.layout, station.drawing));
  return tracks.get(station);
}

for (const station of data.stations) {
  station.crossings ??= [];
  for (const { location } of station.assumed) location.file ??= station.file;
}

start(() => {
  const isSingle = data.stations.length === 1 && !data.errors.length;
  const number = isSingle ? 1 : asked("station");
  const station = data.stations[number - 1];
  if (!station) return { trail: [], content: summaryPage(data) };
  const top = isSingle ? [] : [["All stations", "#"]];
  const home = [...top, [station.name, address({ station: number })]];
  const finding = findingsOf(station)[asked("finding") - 1];
  if (finding)
    return { trail: [...home, [findingTitle(finding)]], content: findingPage(station, trackOf(station), finding) };
  if (asked("sample") && station.sample.length) {
    return { trail: [...home, ["Sample run"]], content: samplePage(station, trackOf(station)) };
  }
  return { trail: [...top, [station.name]], content: stationPage(station, trackOf(station), number) };
});
