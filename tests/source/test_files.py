"""Files as people save them are read alike, and no output ever costs an input."""

import os
import stat
from pathlib import Path

import pytest

from interlock_fv.source import files
from interlock_fv.source.errors import InputError
from interlock_fv.source.files import check_output, read_text, write_text

TEXT = "name: 北浜\nedges: {}\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings_and_line_ends_give_the_same_text(tmp_path: Path, encoding: str, mark: str, line_end: str):
    (tmp_path / "f").write_bytes((mark + TEXT.replace("\n", line_end)).encode(encoding))
    assert read_text(tmp_path / "f") == TEXT


@pytest.mark.parametrize(
    ("label", "encoding", "name"),
    [("Shift_JIS", "cp932", "①北浜"), ("ISO-8859-1", "latin-1", "Grünau"), ("utf-16", "utf-8", "Grünau")],
)
def test_xml_is_decoded_as_it_declares(tmp_path: Path, label: str, encoding: str, name: str):
    text = f'<?xml version="1.0" encoding="{label}"?><a name="{name}"/>'
    (tmp_path / "f").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "f") == text


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("a: 1\r\nname: 北浜".encode("cp932"), "f:2:7: byte 0x96 is not UTF-8"),
        ("ab".encode("utf-16")[:-1], "f:1:2: byte 0x62 is not UTF-16"),
        (b'<?xml version="1.0" encoding="rot13"?>', "'rot13' is not known"),
        (b"PK\x03\x04", "zip archive"),
    ],
)
def test_bytes_that_are_not_text_are_located(tmp_path: Path, data: bytes, message: str):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "f")


def test_missing_files_folders_and_huge_files_are_refused(tmp_path: Path, monkeypatch: pytest.MonkeyPatch):
    (tmp_path / "loop.yaml").write_text("x" * 11)
    monkeypatch.setattr(files, "MOST_BYTES", 10)
    for name, message in [("lop.yaml", "did you mean 'loop.yaml'"), (".", "folder"), ("loop.yaml", "larger than")]:
        with pytest.raises(InputError, match=message):
            read_text(tmp_path / name)


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_input_is_not_overwritten_under_another_name(tmp_path: Path, link):
    source = tmp_path / "in.yaml"
    source.write_text("precious")
    link(source, tmp_path / "out")
    with pytest.raises(InputError, match="would overwrite the input"):
        write_text(tmp_path / "out", "new", [tmp_path / "missing", source])
    assert source.read_text() == "precious"


@pytest.mark.parametrize(("name", "message"), [("", "is a folder"), ("new/", "is a folder"), ("no/out", "no folder")])
def test_a_hopeless_output_is_refused_early(tmp_path: Path, name: str, message: str):
    with pytest.raises(InputError, match=message):
        check_output(f"{tmp_path}/{name}")


def test_writing_keeps_links_and_permissions(tmp_path: Path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_text(link, "北浜")
    assert (link.is_symlink(), real.read_bytes(), stat.S_IMODE(real.stat().st_mode)) == (True, "北浜".encode(), 0o640)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path: Path, monkeypatch: pytest.MonkeyPatch):
    def full(descriptor: int) -> None:
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_text(tmp_path / "out", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "old"}


def test_a_pipe_is_written_to_and_not_replaced(tmp_path: Path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_text(pipe, "through")
        assert (reader.read(), pipe.is_fifo()) == ("through", True)


def test_a_redirected_stream_keeps_what_comes_before_and_after(tmp_path: Path):
    with (tmp_path / "log").open("wb", buffering=0) as log:
        (tmp_path / "stdout").symlink_to(f"/dev/fd/{log.fileno()}")
        log.write(b"before ")
        write_text(tmp_path / "stdout", "result")
        log.write(b" after")
    assert (tmp_path / "log").read_text() == "before result after"


@pytest.mark.parametrize("name", ["21イ", "北浜駅", "１番線"])
def test_what_can_only_be_japanese_is_read_as_shift_jis(tmp_path: Path, name: str):
    (tmp_path / "f").write_bytes(f"name: {name}".encode("cp932"))
    assert read_text(tmp_path / "f") == f"name: {name}"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Grünau’s “yard”", "cp1252"), ("北京南站", "gbk"), ("서울역", "cp949"), ("Москва", "cp1251")],
)
def test_other_code_pages_are_not_taken_for_it(tmp_path: Path, name: str, encoding: str):
    (tmp_path / "f").write_bytes(f"name: {name}".encode(encoding))
    with pytest.raises(InputError, match="is not UTF-8"):
        read_text(tmp_path / "f")
