import json

import pytest

from inckpp.algorithms import run
from inckpp.analysis.recovery import recovery


def test_with_no_failing_seed_on_this_data_the_link_opens_another_set(open_app):
    app = open_app("inckm_vs_inckpp", data="iris", k=1)
    next(button for button in app.button if "INCKPP fails" in button.label).click().run()
    data, used = app.session_state["picker.outcome"], app.session_state["visit"].in_use
    labels = run(data.space, used["k"], "inckpp", seed=used["seed"]).labels
    assert used["k"] == len(data.class_names) and not recovery(labels, data.classes, range(used["k"])).right


def test_too_few_candidates_leave_the_rest_of_the_page(open_app):
    app = open_app("inckm_vs_inckpp", data="wine", k=20, stretch=1.1)
    assert "too few candidates" in app.error[0].value
    assert len(app.get("plotly_chart")) == 1


def test_the_curve_of_se_has_a_lower_bound_just_under_the_lowest(open_app):
    app = open_app("inckm_vs_inckpp", data="iris", k=3)
    shapes = json.loads(app.get("plotly_chart")[0].proto.spec)["layout"]["shapes"]
    (bound,) = (shape["y0"] for shape in shapes if shape["yref"] == "y")
    lowest = run(app.session_state["picker.outcome"].space, 3).se
    assert bound <= lowest == pytest.approx(bound, rel=1e-4)
