import pytest

from inckpp.api.sources import prepared_from
from inckpp.preparation import default_choices, prepare
from inckpp.ui.sidebar.column_table import edited_choices

PAGE = "inckm_vs_inckpp"


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def upload(app, content, name="data.csv"):
    app.sidebar.file_uploader[0].upload(name, content.encode()).run()
    assert not app.exception
    return app.session_state["picker.outcome"]


def test_k_follows_the_data_set_until_it_is_set(open_app):
    app = open_app(PAGE, data="iris")
    labelled(app.number_input, "Clusters, k").set_value(5).run()
    labelled(app.selectbox, "Scaling").set_value("robust").run()
    assert labelled(app.number_input, "Clusters, k").value == 5
    labelled(app.selectbox, "Data set").set_value("rings").run()
    assert labelled(app.number_input, "Clusters, k").value == 2
    assert labelled(app.selectbox, "Scaling").value == "minmax"


def test_an_upload_survives_changes_of_setting_and_its_guesses_can_be_overridden(open_app):
    app = open_app(PAGE, data="upload")
    assert upload(app, "x;y\n1;2\n3;4\n").points.shape == (2, 2)
    labelled(app.selectbox, "Scaling").set_value("none").run()
    assert app.session_state["picker.outcome"].points.tolist() == [[1, 2], [3, 4]]
    header = next(box for box in (*app.selectbox, *app.number_input) if box.label == "Header rows")
    header.set_value(0).run()
    assert not app.exception
    assert app.session_state["visit"].upload.options == {"header": 0}
    assert len(app.session_state["picker.table"][1].frame) == 3
    labelled(app.button, "Go back to the guesses").click().run()
    assert app.session_state["picker.outcome"].points.shape == (2, 2)


def test_the_metric_can_be_set_back_to_automatic(open_app):
    app = open_app(PAGE, data="iris", metric="manhattan")
    labelled(app.selectbox, "Metric").set_value("auto").run()
    assert app.session_state["picker.outcome"].space.metric.name == "euclidean"
    assert labelled(app.selectbox, "Metric").options[0] == "Automatic: Euclidean"
    assert "metric" not in app.query_params


def test_files_of_one_name_never_share_a_result(open_app):
    rows = [f"{number % 251},{number % 241}" for number in range(60_000)]
    changed = [*rows[:31_234], "250,0", *rows[31_235:]]
    files = ["\n".join(lines) for lines in (["a,b", *rows], ["a,c", *rows], ["a,b", *changed])]
    first, renamed, edited = (upload(open_app(PAGE, data="upload", k=1), content) for content in files)
    assert (first.features, renamed.features) == (("a", "b"), ("a", "c"))
    assert (first.points != edited.points).any(axis=1).sum() == 1
    assert len({first.key, renamed.key, edited.key}) == 3


def test_edits_in_the_table_of_columns_change_those_columns_alone():
    text = "a,b,c,d\n" + "".join(f"{n * 7 % 11}.5,{n * 3 % 7}.5,{n % 2}.5,{n * n}.5\n" for n in range(20))
    data, chosen = prepared_from(text.encode(), features="a,b,c,d"), {"features": tuple("abcd")}

    def edit(**changes):
        chosen.update(edited_choices(chosen, data.recipe.columns, changes))
        return prepare(data.source, default_choices(data.source, **chosen))

    data = edit(b={"Role": "Describes them"}, c={"Role": "True class"})
    assert (data.features, data.class_names, list(data.descriptors)) == (("a", "d"), ("0.5", "1.5"), ["b"])
    data = edit(a={"Weight": 3}, b={"Weight": 2}, d={"Treatment": "Logarithm"})
    assert data.features == ("a", "b", "d") and data.recipe.weights == {"a": 3, "b": 2}
    assert data.recipe.columns[3].tail.knee
    data = edit(b={"Role": "True class"}, d={"Treatment": "Automatic"})
    assert [use.role for use in data.recipe.columns] == ["feature", "class", "unused", "feature"]
    assert not chosen["treat"]
    data = edit(d={"Role": "Weights the rows"})
    assert data.features == ("a",) and data.space.weights.tolist() == [n * n + 0.5 for n in range(20)]


@pytest.mark.parametrize(
    ("content", "refusal"),
    [
        ("", "is empty"),
        ("x,y\n", "no data below the header"),
        ("x,y\n1,2\n", None),
        ("x\n1.5\n2\n9\n", None),
        ("x,y\n1,2\n1,2\n1,2\n", None),
        ("colour,size\n" + "red,big\nblue,big\nred,small\n" * 4, None),
        ("x,y\n1e300,1e-300\n-1e300,3e-300\n5e299,2e-300\n", None),
        (",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n", None),
        ("x,class\n1.5,a\n2,a\n9,a\n", None),
    ],
)
def test_any_file_gives_a_result_or_a_message(open_app, content, refusal):
    app = open_app(PAGE, data="upload", k=3, scaling="none")
    upload(app, content)
    if refusal:
        assert refusal in app.error[0].value
    else:
        assert [error.value for error in app.error] == []
        assert app.get("bidi_component")
