import pytest


@pytest.mark.parametrize(
    ("command", "text", "cause"),
    [
        ("verify", "<!DOCTYPE html>\n<html><meta charset=utf-8>", "this is a web page"),
        ("fault-tree", "format: 1\n", "this is not an XML file"),
    ],
)
def test_a_file_of_another_kind_gets_no_advice_on_syntax(cli, write, command, text, cause):
    code, _, err = cli(command, write("download.xml", text))
    assert code == 2 and f"download.xml:1:1: {cause}" in err
