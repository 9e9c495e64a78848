import pytest

from inckpp.player.recording import MOST_CLUSTERS


def test_more_clusters_than_the_player_holds_get_a_message(open_app):
    app = open_app("step_through", data="overlapping", k=MOST_CLUSTERS + 1)
    assert not app.exception
    assert f"at most {MOST_CLUSTERS} clusters" in app.error[0].value


@pytest.mark.parametrize("text", ["8", "٣"])
def test_a_link_to_no_chapter_says_so(open_app, text):
    app = open_app("lesson", chapter=text)
    assert not app.exception and "no chapter from 1 to 7" in app.toast[0].value


def test_named_starts_go_into_the_link_and_stay_with_their_data(open_app):
    app = open_app("step_through", data="iris", algorithm="pam", init="0,60")
    assert not app.exception and not app.error and app.text_input[0].value == "0,60"
    app.text_input[0].input("0, 150").run()
    assert "no point" in app.error[0].value and "0 to 149" in app.error[0].value
    app.text_input[0].input("5,6,7").run()
    assert not app.error and "5,6,7" in app.query_params["init"]
    next(box for box in app.selectbox if box.label == "Data set").select("wine").run()
    assert not app.text_input and "init" not in app.query_params
    next(box for box in app.selectbox if box.label == "Start").select("Points I name").run()
    assert not app.error and app.text_input[0].value == "0,59,118"


def test_a_link_to_a_drawing_that_is_gone_leads_to_the_sheet(open_app):
    app = open_app("try_it", data="drawn", task="choose")
    next(button for button in app.button if button.label == "Draw a data set").click().run()
    assert "Step through it" in [button.label for button in app.button]
