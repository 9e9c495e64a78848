import numpy as np
import pytest

PAGE = "inckm_vs_inckpp"


def numbers(app):
    return {box.label: box.value for box in app.main.number_input}


def test_a_link_sets_the_run_and_is_written_back(open_app):
    columns = ["alcohol", "hue"]
    app = open_app(PAGE, data="wine", k=4, stretch=3.05, seed=7, scaling="standard", column=columns, junk=1)
    assert not app.exception
    assert (numbers(app), app.session_state["visit"].in_use["stretch"]) == (
        {"Clusters, k": 4, "Seed": 7},
        3.05,
    )
    data = app.session_state["picker.outcome"]
    assert (list(data.features), data.recipe.scaling) == (columns, "standard")
    assert list(app.query_params) == ["data", "k", "stretch", "seed", "scaling", "column"]


def test_a_link_carries_the_roles_treatments_and_weights_of_columns(open_app):
    query = {"role": ["hue=unused", "ash=descriptor"], "treat": ["proline=log"], "weight": ["alcohol=2.0"]}
    app = open_app("step_through", data="wine", **query)
    data = app.session_state["picker.outcome"]
    assert not {"hue", "ash"} & set(data.features)
    assert (data.recipe.stated.treat["proline"], data.recipe.weights) == ("log", {"alcohol": 2})
    assert {name: np.ravel(app.query_params[name]).tolist() for name in query} == query


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("data", "../secret"),
        ("algorithm", "**bold**"),
        ("k", "0"),
        ("k", "2.5"),
        ("k", "9" * 5000),
        ("seed", "-1"),
        ("seed", ""),
        ("stretch", "nan"),
        ("stretch", "1e400"),
        ("scaling", "x"),
        ("metric", "\0"),
        ("column", "nothing"),
        ("weight", "sepal width (cm)=-1"),
    ],
    ids=lambda text: ascii(text[:12]),
)
def test_garbage_gets_a_message_and_the_page_works(open_app, name, text):
    app = open_app(PAGE, **{"data": "iris", name: text})
    assert not app.exception and not app.error
    assert name in app.warning[0].value and "ignored" in app.warning[0].value
    assert numbers(app)["Clusters, k"] in (3, 8)


def test_a_metric_that_does_not_suit_can_be_taken_back(open_app):
    app = open_app(PAGE, data="iris", metric="precomputed")
    assert "square matrix" in app.error[0].value
    next(button for button in app.sidebar.button if button.label.startswith("Reset")).click().run()
    assert not app.exception and not app.error


def test_a_link_on_an_upload_asks_for_the_file_and_keeps_its_settings(open_app):
    app = open_app(PAGE, data="upload", k=2, seed=5)
    assert "the file is needed" in app.info[0].value
    app.main.file_uploader[0].upload("mine.csv", b"x,y\n0,1\n1,0\n8,9\n9,8\n5,5\n").run()
    assert not app.exception
    assert numbers(app) == {"Clusters, k": 2, "Seed": 5}


def test_a_link_on_a_drawing_says_so(open_app):
    assert "made on a drawing" in open_app(PAGE, data="drawn").info[0].value
