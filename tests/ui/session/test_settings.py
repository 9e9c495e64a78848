import numpy as np
from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from inckpp.ui.session.formats import SWITCH, several_of, whole_number
    from inckpp.ui.session.settings import Setting, use
    from inckpp.ui.visiting import run_page

    runs = Setting("runs", whole_number(2, 1000), 30)
    fruit = Setting("fruit", several_of(["fig", "plum"], "fruit"), ("fig",))
    lines = Setting("lines", SWITCH, True)

    def draw():
        use(runs, fruit, lines)
        st.number_input("Runs", 2, 1000, runs.value, **runs.bind())
        st.multiselect("Fruit", ["fig", "plum"], fruit.value, **fruit.bind())
        st.toggle("Lines", lines.value, **lines.bind())

    name = st.session_state.get("name", "mine")
    run_page(name, draw if name == "mine" else list, with_picker=False)


def opened(**query):
    app = AppTest.from_function(page, default_timeout=120)
    app.query_params.update(query)
    return app.run()


def shown(app):
    return app.number_input[0].value, app.multiselect[0].value, app.toggle[0].value


def address(app):
    return {name: str(np.ravel(texts)[0]) for name, texts in app.query_params.items()}


def test_a_page_writes_what_differs_from_its_defaults_and_reads_it_back():
    app = opened()
    assert (shown(app), address(app)) == ((30, ["fig"], True), {})
    app.number_input[0].set_value(7)
    app.multiselect[0].select("plum")
    app.toggle[0].set_value(False).run()
    assert address(app) == {"runs": "7", "fruit": "fig,plum", "lines": "0"}
    assert shown(opened(**address(app))) == (7, ["fig", "plum"], False)


def test_settings_outlast_a_visit_to_another_page():
    app = opened(runs="7")
    for name in ("other", "mine"):
        app.session_state["name"] = name
        app.query_params.clear()
        app.run()
    assert (shown(app)[0], address(app)) == (7, {"runs": "7"})


def test_a_bad_value_is_named_and_the_others_hold():
    app = opened(runs="1", fruit="plum", lines="yes")
    assert shown(app) == (30, ["plum"], True)
    assert "runs" in app.warning[0].value and "lines" in app.warning[0].value
    assert not app.number_input[0].set_value(5).run().warning
