"""Ordinary tables that resemble another format, or whose rows resemble a frame, a comment or a total."""

import io
import sqlite3
import tarfile

import pyarrow as pa
import pytest

from inckpp import InputError, read_table

ROWS = "Ann,1,5\nBob,2,7\nCy,4,3\n"


@pytest.mark.parametrize(
    "name", ["MATLAB 1", "SQLite format", "ARROW1", "GIF89a", "<head size>", "<table>", "[[wiki]]"]
)
def test_a_header_may_begin_like_another_format(name):
    frame = read_table(f"{name},x,y\n{ROWS}".encode()).frame
    assert frame.to_dict("list") == {name: ["Ann", "Bob", "Cy"], "x": [1, 2, 4], "y": [5, 7, 3]}


@pytest.mark.parametrize(
    "text",
    [
        "k=3,1,5\nk=4,2,7\nk=5,4,3\n",
        '{"a":1}\t1\t5\n{"a":2}\t2\t7\n{"a":3}\t4\t3\n',
        f'{{"rate": 100}}\nname,x,y\n{ROWS}',
        'note,x,y\n"see\n\\begin{tabular}",1,5\nb,2,7\nc,4,3\n',
        "name,x,y\n".ljust(256, "n") + "Gustar ,1,5\nb,2,7\nc,4,3\n",  # where a tar file says "ustar"
        f"name,x,y\n──────\n{ROWS}",
    ],
)
def test_so_may_its_cells(text):
    assert read_table(text.encode()).frame.iloc[:, 1:].to_numpy().tolist() == [[1, 5], [2, 7], [4, 3]]


def test_the_other_formats_themselves_are_named(tmp_path):
    database = sqlite3.connect(tmp_path / "base")
    database.execute("create table t (x)")
    database.close()
    with tarfile.open(fileobj=(archive := io.BytesIO()), mode="w") as tar:
        tar.addfile(tarfile.TarInfo("a.csv"))
    pa.ipc.new_file(arrow := io.BytesIO(), pa.schema({"x": pa.int8()})).close()
    for content, name in [
        ((tmp_path / "base").read_bytes(), "SQLite"),
        (archive.getvalue(), "tar"),
        (arrow.getvalue(), "Arrow"),
        (b"GIF89a\x40\x01\xf0\x00", "picture"),
        (b"MATLAB 5.0 MAT-file, Platform", "MATLAB"),
        (b"RDX3\nX\n\0\0\0\3", "R data"),
        (b'<table border="1">\n<tr><td>1,5</td></tr>', "web page"),
        (b"[[1 2]\n [3 4]]", "printed array"),
        (b"x=1,y=2\nx=3,y=4\nx=5,y=6\n", "name=value"),
    ]:
        with pytest.raises(InputError, match=name):
            read_table(content)


def test_a_separator_overrules_the_likeness():
    scores = b"1 2:1\n2 0:3\n3 1:1\n"
    with pytest.raises(InputError, match="set `separator`"):
        read_table(scores)
    assert read_table(scores, separator="whitespace").frame["col2"].tolist() == ["2:1", "0:3", "1:1"]


@pytest.mark.parametrize(
    "text",
    [
        "currency,x\nUSD,1\nEUR,2\nGBP,4\nALL,3\n",
        "id,rating,x\n1,good,1\n2,poor,2\n3,good,4\n4,average,3\n",
        "x,ages\n1,kids\n2,adults\n4,teens\n3,All\n",
        "name,x\nAnn,1\nBob,2\nCy,4\n#1 Fan,3\n",
        "name,x\nAnn,1\nBob,2\nCy,4\n% fat,3\n",
        "n,colour,x,y,z\nA,#fff,1,1,1\nB,#f00,2,5,5\nC,#0f0,4,2,2\n,#00f,,0,\n",
        "┌───┬───┐\n│ n │ x │\n│ a │ p │\n│ b │ q │\n│ c │ p │\n├───┼───┤\n│ d │ q │\n└───┴───┘",
    ],
)
def test_every_row_of_data_is_kept(text):
    table = read_table(text.encode())
    assert (len(table.frame), table.warnings) == (4, [])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (",name,x\n0,Ann,1\n1,Bob,2\n2,Cy,4\n3,Average,2.3\n", "totals or notes below the table, in row 5"),
        ("year,team,x\n2024,A,1\n2024,B,2\n2024,A,4\n2024,Mean,2.3\n", "in row 5"),
        ("name,x\nAnn,1\n# of kids,3\nBob,2\nCy,4\n", "row 3 as comments"),
        ("w,x,y,z\n7,1,2,3\n5,2,7,8\n2,4,1,9\n,0,,0\n", "row 5 at the end"),
    ],
)
def test_skipping_a_row_with_values_is_a_warning(text, warning):
    table = read_table(text.encode())
    assert table.frame["x"].tolist() == [1, 2, 4]
    assert warning in table.warnings[0]


@pytest.mark.parametrize("title", ["-" * 300_000, "+" * 200_000 + "x"], ids=len)
def test_a_very_long_title_is_skipped(title):
    assert read_table(f"{title}\nname,x,y\n{ROWS}".encode()).frame["x"].tolist() == [1, 2, 4]
