"""The line table: read alike however it is saved, and refused where two rows disagree or a number is ambiguous."""

import csv
import datetime
import io
import re
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from interlock_fv.formats import load_station
from interlock_fv.formats.linetable.recognise import holds_line_table
from interlock_fv.formats.options import Options
from interlock_fv.formats.spreadsheet import workbook
from interlock_fv.source.errors import InputError
from interlock_fv.station.defaults import assumed_values
from interlock_fv.station.model import Station
from tests.formats.support import EXAMPLES, arms, edited, meaning, moves, pairs

ENGLISH = (EXAMPLES / "line-table.csv").read_text(encoding="utf-8")
JAPANESE = (EXAMPLES / "line-table-ja.csv").read_text(encoding="utf-8")
LINES, SWITCHES = JAPANESE.split("\n\n")
CLEAN = meaning(load_station(EXAMPLES / "line-table.csv"))
WIDE = str.maketrans("0123456789.es", "０１２３４５６７８９．ｅｓ")
THESIS = (
    "辺番号\t始端 転てつ機 番号\t定位 辺番号\t反位 辺番号\t終端 転てつ機 番号\t定位 辺番号\t反位 辺番号\t長さ\t速度"
)
BODY = JAPANESE.partition("\n")[2]


@pytest.fixture
def read(tmp_path: Path):
    def load(content: str | bytes, **options) -> Station:
        (tmp_path / "line-table").write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_station(tmp_path / "line-table", Options(**options))

    return load


def book(*texts: str, **cells) -> bytes:
    """A sheet for each text. `cells` overwrite those of the last."""
    made, saved = openpyxl.Workbook(), io.BytesIO()
    for text in texts:
        sheet = made.create_sheet()
        for row in csv.reader(text.split("\n")):
            sheet.append([float(cell) if re.fullmatch(r"[\d.]+", cell) else cell for cell in row])
    for place, value in cells.items():
        sheet[place] = value
    made.save(saved)
    return saved.getvalue()


def test_the_example_is_joined_as_its_rows_say(read):
    station = read(ENGLISH)
    assert [arms(station, name) for name in ("s1", "s2", "s3")] == [
        ["e1", "e2", "e5"],
        ["e8", "e4", "e7"],
        ["e6", "e7", "e9"],
    ]
    assert (moves(station, "e2-e3"), station.buffer_stops) == (pairs("e2 e3"), {"e9 end"})
    assert (station.edges["e1"].length, station.edges["e7"].length) == (1200, Fraction(451, 2))
    assert {owner for owner, _ in assumed_values(station)} == {"system"}
    point = station.junctions["s3"].arms[2].obstruction
    assert (point.metres, point.location[1:]) == (42, (17, 16))


SAVED = {
    "Japanese": JAPANESE,
    "byte-order mark": "\ufeff" + ENGLISH,
    "UTF-16 with tabs and CRLF": ENGLISH.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "CP932": JAPANESE.encode("cp932"),
    "full-width": JAPANESE.translate(WIDE),
    "capitals and spaces": ENGLISH.replace("start normal", " Start_Normal  Edge ").replace("fouling", "FOULING (m)"),
    "title and empty rows": "北浜駅 線路形態,2026\n\n" + JAPANESE.replace("\n", "\n,,\n\n"),
    "semicolons": ENGLISH.replace(",", ";").replace(".", ","),
    "units": edited(JAPANESE, {"1200,120": "1.2 ㎞,120 km/h", ",80,": ",8000cm,"}),
    "thousands": edited(JAPANESE, {"1200": '"1,200"'}),
    "the thesis's headers": THESIS + "\n" + BODY.replace(",", "\t"),
    "two rows of headers": "辺番号,始端,,,終端,,,長さ,速度\n,転てつ機,定位,反位,転てつ機,定位,反位,,\n" + BODY,
    "a row of units": edited(JAPANESE, {"(m)": "", "e1,": ",,,,,,,[m],[km/h]\ne1,"}),
    "a total": edited(JAPANESE, {"\n\n": "\n合計,,,,,,,3260.5\n"}),
    "a sheet each": book(SWITCHES, LINES),
    "one sheet": book(ENGLISH),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_table_means_the_same_however_it_is_saved(read, how: str):
    assert meaning(read(SAVED[how])) == CLEAN


def test_the_unit_of_a_column_holds_for_its_plain_numbers(read):
    lengths = {name: edge.length for name, edge in read(edited(ENGLISH, {"(m)": "in km"})).edges.items()}
    assert (lengths["e1"], lengths["e2"]) == (1200, 80_000)


def test_the_switch_data_may_be_in_another_file_or_absent(read, tmp_path: Path):
    (tmp_path / "switches.csv").write_text(SWITCHES, encoding="utf-8")
    assert meaning(read(LINES, switches=str(tmp_path / "switches.csv"))) == CLEAN
    assert len(assumed_values(read(LINES))) == 3 + 3 * 6
    assert [holds_line_table(text.encode()) for text in (LINES, SWITCHES, "A-B,N,R,N")] == [True, True, False]
    with pytest.raises(InputError, match="switch data and no line table"):
        read(SWITCHES)


def test_two_edges_can_make_a_ring_and_one_a_reversing_loop(read):
    header = LINES.partition("\n")[0]
    ring = read(f"{header}\na,0,b,0,0,b,0,100\nb,0,a,0,0,a,0,100")
    assert (ring.edges["a"].end, ring.edges["a"].start) == (ring.edges["b"].start, ring.edges["b"].end)
    loop = read(f"{header}\nstem,0,0,0,s,loop,loop,100\nloop,s,0,stem,s,stem,0,900")
    assert [arm.way for arm in loop.junctions["s"].arms[1:]] == [("loop/2", False), ("loop/1", True)]


@pytest.mark.parametrize(
    ("changes", "line", "message"),
    [
        ({"e3,0,e2": "e3,0,0"}, 4, "no end of 'e3' leads back"),
        ({"s1,e2,e5": "s1,e2,e6"}, 3, "leads to 'e6' with 's1' reverse"),
        ({"e5,s1,0,e1": "e5,s1,e1,0"}, 7, "a second normal leg"),
        ({"e5,s1,0,e1": "e5,0,0,0"}, 3, "has no reverse leg"),
        ({"0,e4,0,340": "0,e40,0,340"}, 5, "did you mean 'e4'"),
        ({"e9,s3": "e8,s3"}, 11, "repeated edge"),
        ({",340,": ",,"}, 5, "has no length"),
        ({",340,": ",-340,"}, 5, "above 0"),
        ({",340,": ",340 ft,"}, 5, "has the unit 'ft'"),
        ({"225.5": "225,5"}, 9, "under no header"),
        ({"49.5": "49,5"}, 16, "under no header"),
        ({"1.2 km": '"1,200"', "225.5": "225"}, 3, "thousands or for decimals"),
        ({",340,": ',"340,'}, 5, "not valid CSV"),
        ({"length (m)": "size"}, 2, "no column for length"),
        ({"fouling": "fuoling"}, 14, "did you mean 'fouling'"),
        ({"s3,2,9": "s4,2,9"}, 17, "no edge ends at switch 's4'"),
        ({"s3,2,9,38,5,42,42,,": "s3;2;9;38;5;1;1"}, 17, "no edge ends at switch"),
        ({"s3,2,9,38": "s3,2,9,0"}, 17, "above 0"),
    ],
)
def test_a_fault_is_refused_with_its_row(read, changes: dict, line: int, message: str):
    with pytest.raises(InputError, match=message) as raised:
        read(edited(ENGLISH, changes))
    assert raised.value.faults[0].location.line == line


def test_a_point_before_three_digits_is_ambiguous_among_semicolons(read):
    with pytest.raises(InputError, match=r"write 1200 if it is thousands, and 1\.2000 if"):
        read(edited(LINES, {"225.5": "225", "1200": "1.200"}).replace(",", ";"))


@pytest.mark.parametrize(
    ("value", "message"),
    [("=D2+5", "never been calculated"), ("#REF!", "the error #REF!"), (datetime.date(2026, 5, 5), "a date")],
)
def test_a_cell_with_no_usable_value_never_gives_way_to_a_default(read, value: object, message: str):
    with pytest.raises(InputError, match=f":2:6: on sheet .*{message}"):
        read(book(LINES, SWITCHES, F2=value))


def test_switch_data_under_unknown_headers_is_not_passed_over(read):
    with pytest.raises(InputError, match="names switch 's1'"):
        read(book(LINES, "Weiche,a,b\ns1,5,40"))


def test_a_workbook_with_entities_or_beyond_the_limits_is_refused(read, monkeypatch: pytest.MonkeyPatch):
    data = io.BytesIO(book(ENGLISH))
    with zipfile.ZipFile(data, "a") as archive:
        archive.writestr("xl/more.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'.encode("utf-16"))
    with pytest.raises(InputError, match="never expanded"):
        read(data.getvalue())
    for limit, message in (("MOST_CELLS", "cells"), ("MOST_UNPACKED", "unpacks to more")):
        monkeypatch.setattr(workbook, limit, 50)
        with pytest.raises(InputError, match=message):
            read(book(ENGLISH))


def restyled(data: bytes, merged: str = "", **formats: str) -> bytes:
    made, saved = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    for cells in merged.split():
        made.worksheets[-1].merge_cells(cells)
    for place, number_format in formats.items():
        made.worksheets[-1][place].number_format = number_format
    made.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(("cells", "place"), [("F2:F3", ":3:6:"), ("F2:G2", ":2:7:")])
def test_a_merged_value_never_gives_way_to_a_default(read, cells: str, place: str):
    with pytest.raises(InputError, match=f"{place} .*merged"):
        read(restyled(book(LINES, SWITCHES), cells))


SHARED_TYPE = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{SHARED_STRINGS}"/>'
SHARED_LINK = f'<Relationship Id="texts" Type="{REL_NS}/sharedStrings" Target="sharedStrings.xml"/>'


def with_shared_texts(data: bytes) -> bytes:
    """As Excel saves it: the texts in a part of their own, and each part named from the workbook's folder."""
    texts, saved = [], io.BytesIO()

    def shared(found: re.Match) -> bytes:
        texts.append(b"<si>%s</si>" % found[1])
        return b't="s"><v>%d</v>' % (len(texts) - 1)

    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved, "w") as target:
        parts = {
            name: re.sub(rb't="inlineStr"><is>(.*?)</is>', shared, source.read(name)) for name in source.namelist()
        }
        parts["xl/sharedStrings.xml"] = b'<sst xmlns="%s">%s</sst>' % (SHEET_MAIN_NS.encode(), b"".join(texts))
        for name, old, new in (
            ("[Content_Types].xml", "</Types>", SHARED_TYPE + "</Types>"),
            ("xl/_rels/workbook.xml.rels", "</Relationships>", SHARED_LINK + "</Relationships>"),
            ("xl/_rels/workbook.xml.rels", 'Target="/xl/', 'Target="'),
        ):
            parts[name] = parts[name].replace(old.encode(), new.encode())
        for name, content in parts.items():
            target.writestr(name, content)
    assert texts
    return saved.getvalue()


@pytest.mark.parametrize("saved", [bytes, with_shared_texts])
@pytest.mark.parametrize(
    ("place", "value", "font", "is_struck"),
    [
        ("F2", 55, Font(strike=True), True),
        ("F2", "55 m", Font(strike=True), True),
        ("F1", "N", Font(strike=True), True),
        ("F2", CellRichText("5", TextBlock(InlineFont(strike=True), "5")), Font(), True),
        ("F2", CellRichText(TextBlock(InlineFont(b=True), "55")), Font(strike=True), False),
        ("F2", 55, Font(strike=False), False),
        ("K2", None, Font(strike=True), False),
    ],
)
def test_a_struck_value_is_not_taken_for_one_that_holds(read, saved, place, value, font, is_struck):
    made, data = openpyxl.load_workbook(io.BytesIO(book(LINES, SWITCHES))), io.BytesIO()
    made.worksheets[-1][place].value, made.worksheets[-1][place].font = value, font
    made.save(data)
    if is_struck:
        with pytest.raises(InputError, match=f":{place[1]}:6: .*struck through"):
            read(saved(data.getvalue()))
    else:
        assert meaning(read(saved(data.getvalue()))) == CLEAN


def test_merged_titles_and_headers_do_no_harm(read):
    data = restyled(book(SAVED["two rows of headers"], A20="as surveyed"), "A1:A2 B1:D1 E1:G1 H1:H2 A20:Z22")
    assert meaning(read(data)) == CLEAN


@pytest.mark.parametrize(
    ("value", "shown"), [(55_000, '#,##0" mm"'), (0.055, r"0.000\ \k\m_ "), (55, '0.000," km"'), (55, '0"k"000"m"')]
)
def test_a_number_has_the_unit_that_its_format_shows(read, value: float, shown: str):
    assert meaning(read(restyled(book(LINES, SWITCHES, F2=value), F2=shown))) == CLEAN


@pytest.mark.parametrize("caption", ["単位：㎜", ",,,,支障点 (cm)", "All distances in centimetres"])
def test_a_unit_in_a_caption_is_not_passed_over(read, caption: str):
    with pytest.raises(InputError, match="names the unit"):
        read(f"{LINES}\n{caption}\n{SWITCHES}")
    assert meaning(read(f"Halt (km 12.5),speeds in km/h\n{JAPANESE}")) == CLEAN
