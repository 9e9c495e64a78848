import datetime
import io
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from streamlit.util import calc_hash

import inckpp
from inckpp import read_table
from inckpp.preparation import default_choices, prepare

CASES = Path(__file__).parents[1] / "cases"
SHOPS = "x,y\n" + "".join(f"{row % 2 * 20 + row * 7 % 5}.5,{row % 2 * 9 + row % 3}.5\n" for row in range(40))


@pytest.fixture
def upload(open_app):
    def show(content, name="data.csv", app=None, **query):
        app = app or open_app("cluster", data="upload", **query)
        app.file_uploader[0].upload(name, content.encode() if isinstance(content, str) else content).run()
        assert not app.exception
        return app

    return show


def cards(app):
    return [part.proto.body for part in app.main.get("html") if 'class="cluster-card"' in part.proto.body]


def words(block):
    return " ".join(
        part.value for kind in ("markdown", "caption", "warning", "error") for part in block.get(kind)
    )


def on_tab(app, tab):
    app.session_state["clusters.tab"] = tab
    assert not app.run().exception
    return app


def rows_as_read(app):
    return on_tab(app, "Rows").dataframe[-1].value.drop(columns="Cluster")


def k_box(app):
    return app.number_input(key="control.k")


def test_an_upload_is_still_there_after_a_change(upload):
    app = upload("x;y\n1;2\n3;4\n")
    for k in (2, 1, 2):
        k_box(app).set_value(k).run()
        assert len(cards(on_tab(app, "Clusters"))) == k
        assert rows_as_read(app).to_dict("list") == {"Row": [2, 3], "x": [1, 3], "y": [2, 4]}


def test_files_of_one_name_get_their_own_results(upload):
    """They differ in a header, or in one cell of 60,000 rows."""
    cells = [f"{row % 2}.5" for row in range(60_000)]
    app = upload("\n".join(["a", *cells]))
    assert "a: <b>low</b>" in "".join(cards(app))
    assert "b: <b>low</b>" in "".join(cards(upload("\n".join(["b", *cells]), app=app)))
    assert all("30,000 rows" in card for card in cards(app))
    cells[31_000] = "1.5"
    assert "30,001 rows" in "".join(cards(upload("\n".join(["b", *cells]), app=app)))


@pytest.mark.parametrize("beside", [{}, {"y": [1.5, 2.5, 8.5, 9.5]}])
def test_the_preview_shows_a_mixed_column_and_says_which_cells_are_not_numbers(upload, beside):
    file = io.BytesIO()
    pd.DataFrame({"x": [1.5, "pending", datetime.date(2024, 5, 1), 4], **beside}).to_excel(file, index=False)
    app = upload(file.getvalue(), "mixed.xlsx")
    assert rows_as_read(app)["x"].tolist() == ["1.5", "pending", "2024-05-01", "4"]
    assert "pending" in words(app) and "2024-05-01" in words(app)


def test_a_table_that_cannot_be_clustered_is_shown_below_the_reason(upload):
    app = upload("Row,y\n0,0\n1.5,0\n0,1.5\n", metric="cosine")
    assert "row 2" in app.main.error[0].value
    assert app.dataframe[0].value.to_dict("list") == {"Row ": [2, 3, 4], "Row": [0, 1.5, 0], "y": [0, 0, 1.5]}


@pytest.mark.parametrize(
    ("text", "query", "k", "said"),
    [
        pytest.param("x,y\n1.5,2\n", {}, 1, "only 1 row", id="one row"),
        pytest.param("x\n0.5\n1.5\n9.5\n", {"k": 1}, 1, "not defined for a single", id="one column, k = 1"),
        pytest.param("x\n0.5\n1.5\n9.5\n", {"k": 9}, 3, "a cluster for every row", id="k above n"),
        pytest.param("x,y\n" + "1.5,2\n" * 9, {}, 1, "All rows are the same", id="identical rows"),
        pytest.param("x,y\n" + "red,big\nblue,small\n" * 6, {}, 2, "Gower", id="all text"),
        pytest.param("x\n1e300\n2e300\n9e300\n", {"scaling": "none"}, 2, "is 1e+300", id="1e300"),
        pytest.param("x\n1e-300\n2e-300\n9e-300\n", {"scaling": "none"}, 2, "is 1e-300", id="1e-300"),
        pytest.param(",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n", {}, 2, "classical MDS", id="matrix"),
    ],
)
def test_edge_cases_give_a_result(upload, text, query, k, said):
    app = upload(text, **query)
    assert k_box(app).value == len(cards(app)) == k
    tabs = ("Clusters", "Rows", "Columns", "How good?", "New rows", "Python")
    assert said in " ".join(words(on_tab(app, tab).main) for tab in tabs)


def names(app):
    return [box.value for box in app.text_input if box.label.startswith("Name of")]


def rename(app, label, name):
    next(box for box in app.text_input if box.label == f"Name of cluster {label}").set_value(name).run()


def click(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    assert not app.exception
    return app


def choices(app):
    return app.session_state["visit"].own_choices


def query_of(app):
    return {name: np.ravel(texts).tolist() for name, texts in app.query_params.items()}


def test_names_follow_their_clusters_and_may_repeat(open_app):
    app = open_app("cluster", data="iris")
    suggested = names(app)
    setosa = next(label for label, card in enumerate(cards(app)) if "setosa (100%)" in card)
    others = [label for label in range(3) if label != setosa]
    for label, name in ((setosa, "Small"), (others[0], " Same "), (others[1], "Same")):
        rename(app, label, name)
    k_box(app).set_value(2).run()
    assert "Small" in names(app) and "Same" not in names(app)
    k_box(app).set_value(3).run()
    assert sorted(names(app)) == ["Same", "Same", "Small"]
    choices(app)["roles"] = {"class": "unused"}
    choices(app)["class_column"] = ""
    assert sorted(names(app.run())) == ["Same", "Same", "Small"]
    rename(app, setosa, "")
    assert names(app)[setosa] == suggested[setosa]


def test_a_link_keeps_names_and_edits_for_the_same_clusters_alone(open_app):
    app = open_app("cluster", data="iris")
    rename(app, 0, "A, b=**c**")
    click(app, "Split")
    query = query_of(app)
    assert len(names(app)) == 4 and names(open_app("cluster", **query)) == names(app)
    other = open_app("cluster", **query | {"data": "wine"})
    assert len(names(other)) == 3 and "A, b=**c**" not in names(other)
    assert len(names(click(app, "Undo the split"))) == 3 and names(app)[0] == "A, b=**c**"


def test_undo_keeps_the_names_that_were_typed_for_other_clusters(open_app):
    app = open_app("cluster", data="cafes")
    rename(app, 0, "Whole")
    before = names(app)
    click(app, "Split")
    for label, name in ((0, "Large part"), (4, "Small part"), (2, "Since")):
        rename(app, label, name)
    linked = open_app("cluster", **query_of(app))
    assert names(click(app, "Undo the split")) == ["Whole", before[1], "Since", before[3]]
    assert names(click(linked, "Undo the split")) == ["Large part", before[1], "Since", before[3]]
    next(menu for menu in app.menu_button if menu.label.startswith("Merge")).click(1).run()
    rename(app, 1, "Was last")
    assert names(click(app, "Undo the merge")) == ["Whole", before[1], "Since", "Was last"]


def test_the_latest_name_holds_and_edits_that_are_left_behind_come_back(open_app):
    app = open_app("cluster", data="cafes")
    rename(app, 3, "First")
    assert "You then made 1 split." in words(click(app, "Split").main)
    choices(app)["weights"] = {"Spend": 1.1}
    k_box(app).set_value(5).run()
    assert "splits and merges come back" in words(app.main)
    rename(app, names(app).index("First"), "Second")
    choices(app).clear()
    k_box(app).set_value(4).run()
    assert len(names(app)) == 5 and names(app)[3] == "Second"


def test_apply_takes_what_is_filled_in_but_not_yet_added(upload):
    app = click(upload(SHOPS, k=2), "Shape the table")
    for label, option in (
        ("Column to test", "x"),
        ("Column to compute from", "x"),
        ("Column or number", "y"),
    ):
        next(box for box in app.selectbox if box.label == label).set_value(option).run()
    next(box for box in app.number_input if box.label == "Value").set_value(10).run()
    assert "**Preview: 20 rows**, from the file's 40" in words(app)
    assert choices(click(app, "Apply")) == {"where": ("x > 10",), "derive": {"x × y": "x * y"}}


def test_a_wrong_file_costs_nothing(upload):
    app = upload(SHOPS)
    k_box(app).set_value(3).run()
    choices(app)["weights"] = {"x": 2}
    rename(app.run(), 1, "Mine")
    before = names(app)
    for content in (b"\x89PNG\r\n\x1a\n" + bytes(99), b'{"format": "inckpp model", "version": 1'):
        upload(content, "wrong.png", app)
        assert "nothing has changed" in app.main.error[0].value
        assert (names(app), choices(app)) == (before, {"weights": {"x": 2}})
    assert not click(app, "Dismiss").main.error
    assert choices(upload("a,b\n1,2\n3,5\n", "other.csv", app)) == {}
    assert (names(upload(SHOPS, app=app)), choices(app)) == (before, {"weights": {"x": 2}})


def test_only_a_chosen_k_is_in_the_link_of_an_upload(upload):
    app = upload(SHOPS)
    assert "k" not in app.query_params
    assert query_of(k_box(app).set_value(5).run())["k"] == ["5"]


def test_a_link_keeps_the_sheet_and_the_shape(upload, open_app):
    file = io.BytesIO()
    with pd.ExcelWriter(file) as book:
        pd.DataFrame({"a": range(30), "b": range(30)}).to_excel(book, sheet_name="first", index=False)
        pd.read_csv(io.StringIO(SHOPS)).to_excel(book, sheet_name="shops", index=False)
    query = {"sheet": ["shops"], "where": ["x > 1", "y != 7"], "derive": ["z=x * y"]}
    app = upload(file.getvalue(), "book.xlsx", **query)
    data = app.session_state["picker.outcome"]
    assert data.table.frame["x"].min() > 1 and "z" in data.features
    assert query_of(app).items() >= query.items()
    app = upload("p,q\n1,2\n3,5\n4,9\n", where="x > 1")
    assert "ignored" in app.warning[0].value and len(app.session_state["picker.outcome"].rows) == 3


def test_a_doubt_is_acted_on_and_undone(upload):
    app = upload((CASES / "order-log.csv").read_bytes())
    assert "Clustered 288 rows" in words(app.main)
    assert "Clustered 60 rows" in words(click(app, "Cluster the customers").main)
    assert query_of(app)["per"] == ["customer"]
    choices(app)["summarise"] = {"quantity": "none"}
    assert re.search('Left out of the summary: .*"quantity"', words(on_tab(app, "Columns").main))
    assert "Clustered 288 rows" in words(click(app, "Undo").main)
    click(app, "Dismiss")
    assert not any(button.label.startswith("Cluster the") for button in app.button)


def test_a_saved_model_is_restored_on_the_open_file_and_refitted_to_another(upload, tmp_path):
    result = inckpp.cluster(SHOPS.encode(), 2, seed=3, weights={"y": 2}).rename({0: "Kept"}).split(1)
    result.save(tmp_path / "model.json")
    saved = (tmp_path / "model.json").read_bytes()
    app = upload(saved, "model.json", upload(SHOPS))
    assert (names(app), choices(app)) == (result.summary["name"].tolist(), {"weights": {"y": 2}})
    assert "Restored from model" in words(app.main)
    assert "inckpp.load('model.json').restore('data.csv')" in on_tab(app, "Python").code[0].value

    app = upload(saved, "model.json", upload("a,b\n1,2\n3,5\n"))
    assert "3 saved clusters" in words(app.main) and not app.error
    grown = (pd.read_csv(io.StringIO(SHOPS)) + 30).to_csv(index=False)
    assert "no longer fit" in words(upload(grown, "grown.csv", app).main)
    assert "Clustered 40 rows" in words(click(app, "Refit").main) and len(names(app)) == 3
    assert "Refitted to this file" in words(app.main)


def test_a_second_workbook_shows_its_sheet_which_can_be_changed(upload):
    content = (CASES / "years.xlsx").read_bytes()
    app = on_tab(upload(content, "years.xlsx", sheet="2024", k=2), "New rows")
    app.main.file_uploader[0].upload("again.xlsx", content)
    assert 'sheet "2024"' in words(on_tab(app, "New rows").main)
    next(box for box in app.main.selectbox if box.label == "Sheet").set_value("2023")
    assert 'sheet "2023"' in words(on_tab(app, "New rows").main)


def test_a_search_for_a_row_that_was_left_out_says_why(upload):
    app = upload("id,x\n01,1.5\n010,2.5\n02,\n03,9.5\n04,8.5\n", k=2, where="id != 01", name_column="")
    for sought, reason in (("01", "does not meet id != 01"), ("02", "no values"), ("row 4", "no values")):
        next(box for box in app.text_input if box.label == "Find a row").set_value(sought)
        assert f"was left out: {reason}" in words(app.run().main)


def test_coordinates_that_only_describe_give_a_map(upload):
    app = upload((CASES / "coordinates.csv").read_bytes(), role=["Lat=descriptor", "Lon=descriptor"])
    assert "The places did not form the clusters" in words(app.main)


def test_the_example_gives_way_to_a_link_and_holds_once_something_is_set(open_app):
    visit = open_app("cluster").session_state["visit"]
    assert visit.data == "cafes"
    assert replace(visit, page="compare").data == "imbalance_like"
    app = open_app("cluster")
    visit = k_box(app).set_value(3).run().session_state["visit"]
    assert replace(visit, page="compare").data == "cafes"
    app = k_box(open_app("step_through")).set_value(5).run()
    app.query_params.clear()
    app._page_hash = calc_hash("cluster")
    assert (app.run().session_state["visit"].data, k_box(app).value) == ("cafes", 4)
    assert open_app("cluster", data="iris").session_state["visit"].data == "iris"


def test_a_long_table_is_pivoted_unless_the_visitor_says_not(upload):
    sizes = {"income": 20_000, "life": 70, "jobless": 5}
    rows = [
        f"Land {land},{what},{size * (1.01 + n)}"
        for n, land in enumerate("ABCDEF")
        for what, size in sizes.items()
    ]
    app = upload("\n".join(["Country,Indicator,Value", *rows]), k=2)
    assert "Clustered 6 rows" in words(app.main)
    click(app, "Shape the table")
    pivot = next(box for box in app.multiselect if box.label == "Pivot")
    assert pivot.value == ["Country", "Indicator", "Value"]
    pivot.set_value([]).run()
    assert "Clustered 18 rows" in words(click(app, "Apply").main) and query_of(app)["pivot"] == [""]
    assert "Clustered 6 rows" in words(click(app, "Undo").main)


def test_many_columns_are_set_at_once_and_a_change_that_cannot_work_is_undone(open_app):
    app = on_tab(open_app("cluster", data="wine"), "Columns")

    def set_all(sought, role):
        next(box for box in app.text_input if box.label == "Filter the columns").set_value(sought)
        on_tab(app, "Columns").menu_button[0].click(role)
        return on_tab(app, "Columns").session_state["picker.outcome"].features

    phenols = ("total_phenols", "nonflavanoid_phenols")
    assert set_all("PHENOL", "only") == phenols
    assert set_all("", "unused") == phenols
    assert "undone" in app.toast[0].value and "no column" in app.toast[0].value


def test_the_page_goes_on_when_the_search_for_k_was_stopped(upload):
    text = "x,y\n" + "".join(f"{row % 7}.25,{row * row % 13}.75\n" for row in range(23))
    app = upload("x,y\n1,2\n")
    table = read_table(text.encode(), "stopped.csv")
    app.session_state["jobs.stopped"] = {("suggestion", prepare(table, default_choices(table)).key)}
    upload(text, "stopped.csv", app)
    assert "Choosing k: stopped." in words(app.main) and len(cards(app)) == k_box(app).value == 3


def test_a_link_names_the_column_that_weights_the_rows(upload):
    header = "people [*]"
    rows = "".join(
        f"{x}.5,{y}.5,{count}\n" for x, y, count in [(0, 0, 1), (1, 1, 2), (800, 900, 30), (801, 901, 67)]
    )
    app = upload(f"x,y,{header}\n{rows}", k=2, weight_column=header)
    assert app.query_params["weight_column"] in (header, [header])
    sizes = sorted(
        button.label.partition("\n")[2] for button in app.button if str(button.key).startswith("cluster_")
    )
    assert sizes == [f':small[2 rows · "people \\[\\*\\]" {total}, or {total}%]' for total in (3, 97)]
