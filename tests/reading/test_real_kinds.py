"""One small file in the manner of each program or office, and the table that it means."""

import numpy as np
import pandas as pd
import pytest

from inckpp import InputError, read_table

nan = np.nan
PEOPLE = {"name": ["Ann", "Bob", "Cy D"], "height": [1.62, 1.8, 1.75], "weight": [55.5, nan, 70.1]}
UNNAMED_ROWS = {"col1": PEOPLE["name"], "height": PEOPLE["height"], "weight": PEOPLE["weight"]}
ROWS = "Ann,1.62,55.5\nBob,1.80,\nCy D,1.75,70.1\n"
BOXED_NAMES = "│ name │ height │ weight │\n"
BOXED = "".join(f"│ {row.replace(',', ' │ ')} │\n" for row in ROWS.splitlines())
MOMENTS = ["2024-01-02 10:00:00", "2024-01-03 11:30:00"]
LOG = f"5.5 {MOMENTS[0]} 7\n6.5 {MOMENTS[1]} 9\n"
LOGGED = {"x": [5.5, 6.5], "time": MOMENTS, "y": [7, 9]}

WAYS_TO_WRITE_PEOPLE = {
    "psql": " name | height | weight \n------+--------+--------\n Ann  |   1.62 |   55.5\n"
    " Bob  |   1.80 |       \n Cy D |   1.75 |   70.1\n(3 rows)\n\n",
    "mysql": "+------+--------+--------+\n| name | height | weight |\n+------+--------+--------+\n"
    "| Ann  |   1.62 |   55.5 |\n| Bob  |   1.80 |   NULL |\n| Cy D |   1.75 |   70.1 |\n"
    "+------+--------+--------+\n3 rows in set (0.00 sec)\n",
    "sqlcmd": f"name,height,weight\n----,--,------\n{ROWS}\n(3 rows affected)\n\nCompletion time: 10:11\n",
    "sqlite": "name  height  weight\n----  ------  ------\nAnn   1.62    55.5\nBob   1.8\n"
    "Cy D  1.75    70.1\n",
    "fixed width": "name height weight\nAnn    1.62   55.5\nBob    1.80       \nCy D   1.75   70.1\n",
    "spaces in a name": "name height weight\nAnn 1.62 55.5\nBob 1.8 NA\nCy D 1.75 70.1\n",
    "markdown": "| name | height | weight |\n|:--|---:|---:|\n| Ann | 1.62 | 55.5 |\n| Bob | 1.8 | |\n"
    "| Cy D | 1.75 | 70.1 |\n",
    "markdown in bold": "| **name** | height | weight |\n| :- | -: | - |\n| Ann | **1.62** | 55.5 |\n"
    "| Bob | 1.8 | |\n| Cy D | 1.75 | 70.1 |\n",
    "sqlite's box": f"┌───┬───┬───┐\n{BOXED_NAMES}├───┼───┼───┤\n{BOXED}└───┴───┴───┘",
    "duckdb": f"┌───┬───┬───┐\n{BOXED_NAMES}│ varchar │ double │ double │\n├───┼───┼───┤\n{BOXED}"
    "├───┴───┴───┤\n│ 3 rows  3 columns │\n└───────────┘\n",
    "polars": f"shape: (3, 3)\n┌───┬───┬───┐\n{BOXED_NAMES}│ --- ┆ --- ┆ --- │\n│ str ┆ f64 ┆ f64 │\n"
    f"╞═══╪═══╪═══╡\n{BOXED}└───┴───┴───┘\n",
    "psql in unicode": " name │ height │ weight\n──────┼───┼───\n" + ROWS.replace(",", " │ ") + "(3 rows)\n",
    "pandas printed with its index": pd.DataFrame(PEOPLE).set_index("name").to_string(),
    "formulas copied down": f"name,height,weight\n{ROWS}" + ",,0\n" * 3,
    "one unit for all": f"name,height,weight\n,Estimates,\n{ROWS}",
    "named totals": f"name,height,weight\n{ROWS}Total: team,5.17,125.6\nTotal: club,9.5,300\n",
    "saved again with semicolons": "name,height,weight;;\n" + ROWS.replace("\n", ";;\n"),
    "pandas' margins": f"name,height,weight\n{ROWS}All,1.72,62.8\n",
    "pasted with its fence": f"```csv\nname,height,weight\n{ROWS}```\n",
    "powershell": '#TYPE Person\n"name","height","weight"\n"Ann","1,62","55,5"\n'
    '"Bob","1,8",\n"Cy D","1,75","70,1"',
    "spss": "\ufeffname;height;weight\nAnn;1,62;55,5\nBob;1,8; \nCy D;1,75;70,1\n",
    "excel's hint": "sep=;\nname;height;weight\nAnn;1,62;55,5\nBob;1,8;#NV\nCy D;1,75;70,1\n",
    "rows as single cells": '"name;height;weight"\n"Ann;1,62;55,5"\n"Bob;1,8;"\n"Cy D;1,75;70,1"\n',
    "tildes": "name~height~weight\n" + ROWS.replace(",", "~"),
    "colons": "name:height:weight\n" + ROWS.replace(",", ":"),
    "padded": "name , height , weight\n" + ROWS.replace(",", " , "),
    "trailing separators": "name,height,weight,\n" + ROWS.replace("\n", ",\n"),
    "units": f"name,height,weight\n,m,kg\n{ROWS}",
    "dashes for units": f"name,height,weight\n,-,-\n{ROWS}",
    "titles and notes": f"Table 1\nAdults, 2024\n\nname,height,weight\n{ROWS}\nSource: our office\n",
    "totals": f"name,height,weight\n{ROWS}Total,5.17,125.6\nAverage,1.72,62.8\n",
    "an unnamed total": f"name,height,weight\n{ROWS},5.17,125.6\n",
    "comments": f"# made today\n# by a script\nname,height,weight\n{ROWS}# the end\n",
    "two files joined": "name,height,weight\n" + ROWS.replace("Cy", "name,height,weight\nCy"),
    "a second table": f"name,height,weight\n{ROWS}\nday,visits\n1,500\n2,600\n",
    "margins": ",,,,\n,name,height,weight,\n" + "".join(f",{row},\n,,,,\n" for row in ROWS.splitlines()),
    "flags and footnotes": "name\theight \tweight \nAnn\t1.62 \t55.5[4]\n"
    "Bob\t1.8 p\t: c\nCy D\t1.75 be\t70.1*\n",
    "orange": "name\theight\tweight\ns\tc\tc\nmeta\t\t\n" + ROWS.replace(",", "\t"),
    "arff": "% people\n@relation r\n@attribute name string\n@attribute height real\n"
    "@ATTRIBUTE 'weight' numeric\n@data\nAnn,1.62,55.5\n% a remark\nBob, 1.8, ?\n'Cy D',1.75,70.1\n",
    "sparse arff": "@relation r\n@attribute name {Ann,Bob,'Cy D'}\n@attribute height real\n"
    "@attribute weight real\n@data\n{1 1.62, 2 55.5}\n{0 Bob, 1 1.8, 2 ?}\n{0 'Cy D', 1 1.75, 2 70.1}\n",
}
WITH_ROW_NAMES = {
    "R write.csv": '"","height","weight"\n"Ann",1.62,55.5\n"Bob",1.8,NA\n"Cy D",1.75,70.1\n',
    "R write.csv2": '"";"height";"weight"\n"Ann";1,62;55,5\n"Bob";1,8;NA\n"Cy D";1,75;70,1\n',
    "R write.table": '"height" "weight"\n"Ann" 1.62 55.5\n"Bob" 1.8 NA\n"Cy D" 1.75 70.1\n',
    "R without quotes": "height weight\nAnn 1.62 55.5\nBob 1.8 NA\nCy D 1.75 70.1\n",
    "pandas printed": pd.DataFrame(PEOPLE).set_index("name").rename_axis(None).to_string(),
}
OTHERS = {
    "a German bank": (
        '"Konto:";"DE12 3456";\n\n"Stand:";"1.234,56 EUR";\n\n"Tag";"Betrag";"Saldo";\n'
        '"02.01.2024";"-1.200,00";"3.400,10";\n"03.01.2024";"12,99-";"3.387,11";\n',
        {"Tag": ["02.01.2024", "03.01.2024"], "Betrag": [-1200, -12.99], "Saldo": [3400.1, 3387.11]},
    ),
    "a statistics office": (
        "Tabelle: 12411\nBevölkerung;;\n;Stichtag;\n;31.12.2020;31.12.2021\nBayern;13140183;13176989\n"
        "Berlin;3664088;.\nBremen;680130;676463\n__________\n© Amt, 2023\nStand: 01.02.2023 / 10:11:12\n",
        {
            "col1": ["Bayern", "Berlin", "Bremen"],
            "31.12.2020": [13140183, 3664088, 680130],
            "31.12.2021": [13176989, nan, 676463],
        },
    ),
    "years as names": (
        "place,2019,2020\nA,4,5\nB,6,8\n",
        {"place": ["A", "B"], "2019": [4, 6], "2020": [5, 8]},
    ),
    "a data logger": (
        '"TOA5","Hill","CR1000","1234","Std.32","x.CR1"\n"TIMESTAMP","Batt","Air","RH"\n'
        '"TS","Volts","Deg C","%"\n'
        '"","Min","Avg","Smp"\n"2024-01-01 00:00",12.5,3.2,80\n"2024-01-01 01:00",12.4,"NAN",82\n'
        '"2024-01-01 02:00",12.1,3,85\n',
        {
            "TIMESTAMP": ["2024-01-01 00:00", "2024-01-01 01:00", "2024-01-01 02:00"],
            "Batt": [12.5, 12.4, 12.1],
            "Air": [3.2, nan, 3],
            "RH": [80, 82, 85],
        },
    ),
    "settings above two columns": (
        "Rate,100\nGain,2\ntime,volt\n0.1,5\n0.2,7\n0.3,4\n0.4,6\n",
        {"time": [0.1, 0.2, 0.3, 0.4], "volt": [5, 7, 4, 6]},
    ),
    "settings and no header": (
        "Rate,100\n\n0.1,5\n0.2,7\n0.3,4\n",
        {"col1": [0.1, 0.2, 0.3], "col2": [5, 7, 4]},
    ),
    "a listing with spaces in its cells": (
        "     The listing of 10 May\n\nname     people  area\nNew Ash  91 193  1.5\nOld Elm  75 580  2.5\n"
        "Big Oak  22 420  3.5\n",
        {"name": ["New Ash", "Old Elm", "Big Oak"], "people": [91193, 75580, 22420], "area": [1.5, 2.5, 3.5]},
    ),
    "absent in the first row": (
        "n,a,b\nAnn,absent,absent\nBob,1,2\nCy,3,5\n",
        {"n": ["Ann", "Bob", "Cy"], "a": [nan, 1, 3], "b": [nan, 2, 5]},
    ),
    "one dash for a unit": (
        "bib,name,age\n,,-\n7,Ann,30\n4,Bob,41\n",
        {"bib": [7, 4], "name": ["Ann", "Bob"], "age": [30, 41]},
    ),
    "a river gauge": (
        "# a gauge\nday\tflow\n20d\t14n\n2024-01-01\t1200\n2024-01-02\t1350\n",
        {"day": ["2024-01-01", "2024-01-02"], "flow": [1200, 1350]},
    ),
    "spectra": (
        "400.5 401.7 402.9 404.1 405.3\n.1 .2 .3 .2 .4\n.2 .2 .5 .3 .1\n.3 .5 .3 .1 .2\n",
        {
            "400.5": [0.1, 0.2, 0.3],
            "401.7": [0.2, 0.2, 0.5],
            "402.9": [0.3, 0.5, 0.3],
            "404.1": [0.2, 0.3, 0.1],
            "405.3": [0.4, 0.1, 0.2],
        },
    ),
    "pandas with two levels": (
        ",size,size,age\n,mean,sd,mean\nteam,,,\nA,1.6,0.1,60\nB,1.7,0.2,70\n",
        {"team": ["A", "B"], "size mean": [1.6, 1.7], "size sd": [0.1, 0.2], "age mean": [60, 70]},
    ),
    "pandas with no names": ("0,1\n.5,1.5\n.1,1.1\n.7,.2\n", {"0": [0.5, 0.1, 0.7], "1": [1.5, 1.1, 0.2]}),
    "numpy": ("# x y\n1.0e+00 2.5e-01\n3.0e+00 nan\n", {"x": [1, 3], "y": [0.25, nan]}),
    "the size first": (
        "4 2\n5.1 3.5\n4.9 3.0\n6.1 2.8\n6.3 2.5\n",
        {"col1": [5.1, 4.9, 6.1, 6.3], "col2": [3.5, 3, 2.8, 2.5]},
    ),
    "no header, and a name like one": (
        "Mexico City,1.6,55\nParis,1.8,80\nRome,1.7,70\n",
        {"col1": ["Mexico City", "Paris", "Rome"], "col2": [1.6, 1.8, 1.7], "col3": [55, 80, 70]},
    ),
    "no header, and a word first": (
        "pending,3.5,1\n4.9,3.0,1\n6.2,2.9,4\n5.9,3.1,5\n",
        {"col1": [nan, 4.9, 6.2, 5.9], "col2": [3.5, 3, 2.9, 3.1], "col3": [1, 1, 4, 5]},
    ),
    "a word in the first row of data": (
        ",a,b,c\nx,about 2,1.5,9\ny,1.5,0,8\nz,9,8,1\nw,2,1,3\n",
        {"col1": list("xyzw"), "a": [nan, 1.5, 9, 2], "b": [1.5, 0, 8, 1], "c": [9, 8, 1, 3]},
    ),
    "a header like a comment": (
        "Exported,2024-01-05\n% fat,salt,sugar\n1.5,2,7\n3,4.5,1\n",
        {"% fat": [1.5, 3], "salt": [2, 4.5], "sugar": [7, 1]},
    ),
    "repeated and padded headers": (
        ' a ,a,,"b\nc"\n1,2,3,4\n5,6,7,9\n',
        {"a": [1, 5], "a_2": [2, 6], "col3": [3, 7], "b c": [4, 9]},
    ),
    "quotes between spaces": (
        '"n" "v"\n"The ""Boss"" A" 1\n"Ann" 2\n',
        {"n": ['The "Boss" A', "Ann"], "v": [1, 2]},
    ),
    "escaped quotes": ('n,v\n"say \\"hi\\", Al",1\n"b",2\n', {"n": ['say "hi", Al', "b"], "v": [1, 2]}),
    "inches": ('n,v\n5" nail,1\n6" nail,2\n', {"n": ['5" nail', '6" nail'], "v": [1, 2]}),
    "one long row": (
        "x,y\n1.5,2\n2.5,3\n1,2,3\n9.5,8\n8.5,7\n",
        {"x": [1.5, 2.5, nan, 9.5, 8.5], "y": [2, 3, nan, 8, 7], "col3": [nan] * 5},
    ),
    "one column with decimal commas": ("x\n1,5\n2\n3,25\n", {"x": [1.5, 2, 3.25]}),
    "somebody called Max": ("n,x,y\nAnn,1,5\nMax,8,3\n", {"n": ["Ann", "Max"], "x": [1, 8], "y": [5, 3]}),
    "a timestamp between spaces": (f"x time y\n{LOG}", LOGGED),
    "a timestamp from R": (f'"x" "time" "y"\n{LOG}', LOGGED),
    "a timestamp under a comment": (f"# x time y\n{LOG}", LOGGED),
    "a timestamp printed": (pd.DataFrame(LOGGED).to_string(), {"col1": [0, 1]} | LOGGED),
    "a date and a time under a comment": (
        f"# x day time y\n{LOG}",
        {"x": [5.5, 6.5], "day": ["2024-01-02", "2024-01-03"], "time": ["10:00:00", "11:30:00"], "y": [7, 9]},
    ),
    "a system log": (
        "time v\nJan  2 10:00:00 5\nJan 12 11:00:00 7\n",
        {"time": ["Jan  2 10:00:00", "Jan 12 11:00:00"], "v": [5, 7]},
    ),
    "times of day": ("time v\n9:30 AM 5\n1:15 PM 7\n", {"time": ["9:30 AM", "1:15 PM"], "v": [5, 7]}),
    "units after names": ("t (s) load\n0.5 7\n1.5 9\n2.5 4\n", {"t (s)": [0.5, 1.5, 2.5], "load": [7, 9, 4]}),
    "a buoy": ("#WDIR WSPD\n#deg  m/s\n 120  5.5\n 140  6.1\n", {"WDIR": [120, 140], "WSPD": [5.5, 6.1]}),
    "stata": (
        "     +-----------+\n     |   x     y |\n     |-----------|\n  1. | 1.5    20 |\n  2. | 2.5    35 |\n"
        "     +-----------+\n",
        {"col1": [1, 2], "x": [1.5, 2.5], "y": [20, 35]},
    ),
    "tsplib": (
        "NAME : three\nTYPE : TSP\nDIMENSION : 3\nNODE_COORD_SECTION\n1 5.5 7\n2 9 3\n3 4 8\nEOF\n",
        {"id": [1, 2, 3], "x": [5.5, 9, 4], "y": [7, 3, 8]},
    ),
    "points in brackets": ("[1.5, 2],\n[3, 4.5],\n[7, 1]\n", {"col1": [1.5, 3, 7], "col2": [2, 4.5, 1]}),
    "qualtrics in words": (
        'ResponseId,Q1\nResponse ID,Like it?\n"{""ImportId"":""id""}","{""ImportId"":""Q""}"\n'
        "R_a,Yes\nR_b,No",
        {"ResponseId": ["R_a", "R_b"], "Q1": ["Yes", "No"]},
    ),
    "facts about each series": (
        "Title,GDP,CPI\nCode,AB,CD\nPrefix,£,\nUnit,m,Index\nReleased,01-02-2024,01-02-2024\n"
        + "".join(f"{2000 + row},{row * row},{row}.5\n" for row in range(6)),
        {"Title": range(2000, 2006), "GDP": [0, 1, 4, 9, 16, 25], "CPI": np.arange(6) + 0.5},
    ),
    "R's row numbers between commas": (
        "a,b\n1,7,3\n2,5,9\n3,8,1\n4,2,6\n5,4,4\n",
        {"col1": [1, 2, 3, 4, 5], "a": [7, 5, 8, 2, 4], "b": [3, 9, 1, 6, 4]},
    ),
    "a name of two words after a number": (
        "n town v\n1 Ash 2.5\n2 Elm Park 3.5\n3 Oak 1.5\n",
        {"n": [1, 2, 3], "town": ["Ash", "Elm Park", "Oak"], "v": [2.5, 3.5, 1.5]},
    ),
    "lap times": (
        "1 1:05.3\n2 1:07.1\n3 1:04.9\n",
        {"col1": [1, 2, 3], "col2": ["1:05.3", "1:07.1", "1:04.9"]},
    ),
    "settings with equals signs": ("Port=1\nPort=2\nx,y\n1,5\n2,7\n4,6\n", {"x": [1, 2, 4], "y": [5, 7, 6]}),
    "Namibia": ("land,v\nDE,1\nNA,2\nFR,4\n", {"land": ["DE", "NA", "FR"], "v": [1, 2, 4]}),
}
CASES = (
    {kind: (text, PEOPLE) for kind, text in WAYS_TO_WRITE_PEOPLE.items()}
    | {kind: (text, UNNAMED_ROWS) for kind, text in WITH_ROW_NAMES.items()}
    | OTHERS
)


@pytest.mark.parametrize("kind", CASES)
def test_a_file_gives_the_table_that_it_means(kind):
    text, expected = CASES[kind]
    pd.testing.assert_frame_equal(read_table(text.encode()).frame, pd.DataFrame(expected), check_dtype=False)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (WAYS_TO_WRITE_PEOPLE["totals"], "Skipped totals or notes below the table, in rows 5 and 6"),
        (WAYS_TO_WRITE_PEOPLE["a second table"], "set skip_rows=5"),
        (WAYS_TO_WRITE_PEOPLE["units"], '"m kg" is not data'),
        ("n,x,y\n,15,25\nA,1,9\nB,2,7\nC,3,5\nD,4,3\nE,5,1\n", "add up to row 2"),
        (OTHERS["spectra"][0], "Took row 1 as the header"),
        (OTHERS["one long row"][0], "Row 4 has 3 cells where 2 are expected"),
        ("a,b,c\n1,2,3\n4,5\n6,7,9\n", "fewer than 3 cells in row 3"),
        ('a,b,c\nx,",1\ny,z,2\nw,",4\nv,u,5\n', "seems to hold other rows"),
        ("n,x\nA,1\nB,2\nSubtotal,3\nC,5\nD,1\nE,4\n", '"Subtotal" in row 4'),
        ("n,x\nNorth,\nA,1\nB,2\nNorth Total,3\nSouth,\nC,5\nD,1\nSouth Total,6\nE,4\n", "rows 5 and 9"),
    ],
)
def test_a_bold_guess_is_a_warning(text, warning):
    assert warning in " ".join(read_table(text.encode()).warnings)


@pytest.mark.parametrize("kind", ["psql", "markdown", "sqlite", "R write.table", "years as names", "numpy"])
def test_an_ordinary_file_raises_no_warning(kind):
    assert read_table(CASES[kind][0].encode()).warnings == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("+1 1:0.5 3:2\n-1 2:1.5\n+1 1:4 2:1\n", "libsvm"),
        ("NAME: three\nEDGE_WEIGHT_SECTION\n0 5 0\n7 3 0\nEOF\n", "TSPLIB list of edge weights"),
        ("-[ RECORD 1 ]\nx | 1\ny | 2\n-[ RECORD 2 ]\nx | 3\ny | 4\n", "one line for each value"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 5\n2 2 7\n", "Matrix Market"),
        ("x = 1\ny = 2\n\nx = 3\ny = 4\n", "name=value"),
        ("\\begin{tabular}{rr}\nx & y \\\\\n1 & 2 \\\\\n\\end{tabular}\n", "LaTeX"),
        (pd.DataFrame(np.eye(20, 3)).to_string(max_rows=6), "rows left out"),
        (pd.DataFrame(np.eye(3, 8), columns=list("abcdefgh")).to_string(line_width=25), "wrap into blocks"),
    ],
)
def test_text_that_only_looks_like_a_table_is_refused_by_name(text, cause):
    with pytest.raises(InputError, match=cause):
        read_table(text.encode())
