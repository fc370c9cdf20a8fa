"""What the readers' tests share."""

from pathlib import Path

from interlock_fv.formats import station_to_yaml
from interlock_fv.formats.yaml_reader import read_station_yaml
from interlock_fv.station.counts import source_counts
from interlock_fv.station.defaults import assumed_values
from interlock_fv.station.model import Station
from interlock_fv.station.track import Track

SAMPLES = Path(__file__).parent / "samples"
EXAMPLES = Path(__file__).parents[2] / "examples"


def meaning(station: Station) -> dict:
    """All that a verdict can depend on."""

    def values(*distances):
        return [distance and (distance.metres, bool(distance.assumed)) for distance in distances]

    system = station.system
    return {
        "name": station.name,
        "system": values(system.position_error, system.front_margin, system.rear_margin),
        "edges": [(edge.name, edge.start, edge.end, edge.length, edge.speed) for edge in station.edges.values()],
        "arms": {
            (junction.name, junction.kind, arm.name): (arm.way, values(arm.obstruction, arm.blade, arm.fouling))
            for junction in station.junctions.values()
            for arm in junction.arms
        },
        "links": {link for links in Track(station).links.values() for link in links},
        "scope": (station.buffer_stops, [(gap.name, gap.cause) for gap in station.gaps], station.out_of_scope),
        "counts": source_counts(station),
        "coordinates": station.coordinates,
        "assumed": sorted(owner for owner, _ in assumed_values(station)),
        "assumptions": sorted((assumption.name, assumption.text) for assumption in station.assumptions),
    }


def written_and_read(station: Station) -> Station:
    return read_station_yaml(station_to_yaml(station), station.file)


def edited(text: str, changes: dict[str, str]) -> str:
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new, 1)
    return text


def arms(station: Station, name: str) -> list[str]:
    return [arm.way.edge for arm in station.junctions[name].arms]


def moves(station: Station, node: str) -> set[frozenset[str]]:
    """The pairs of edges between which a train can run at a node."""
    links = (link for links in Track(station).links.values() for link in links if link.node == node)
    return {frozenset((link.source.edge, link.target.edge)) for link in links}


def pairs(*texts: str) -> set[frozenset[str]]:
    return {frozenset(text.split()) for text in texts}


def gaps(station: Station) -> dict[str, str]:
    return {gap.name: gap.cause for gap in station.gaps}


def assumptions(station: Station) -> dict[str, str]:
    return {assumption.name: assumption.text for assumption in station.assumptions}
