import re

import pytest

from interlock_fv import load_station


def path_of(corpus, name):
    return next(path for path in sorted((corpus / "railml2").iterdir()) if name in path.name.lower())


@pytest.mark.parametrize(("name", "switches"), [("asker", 19), ("eidsvoll", 11), ("weert", 33)])
def test_a_real_station_is_proved_on_assumed_values(verifier, corpus, name, switches):
    result = verifier.verify(load_station(path_of(corpus, name)))
    assert (result.verdict, result.counts["switches"]) == ("proved", switches)
    assert len(result.assumed) > switches


def test_an_imported_station_with_one_n_point_moved_in_has_a_side_contact_there(verifier, corpus, cli, tmp_path):
    imported = tmp_path / "asker.yaml"
    assert cli("import", path_of(corpus, "asker"), "-o", imported).code == 0
    imported.write_text(re.sub(r"N: assumed [\d.]+", "N: 40", imported.read_text(), count=1))
    station = load_station(imported)
    (switch,) = (j.name for j in station.junctions.values() if any(not arm.obstruction.assumed for arm in j.arms))
    found = [(p.id, f.objects, f.verdict) for p in verifier.verify(station).properties for f in p.findings]
    assert found == [("H3", (switch,), "violated")]
