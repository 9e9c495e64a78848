"""Whatever the reader asks for can be answered in the app."""

import pytest


@pytest.fixture
def upload(open_app):
    def send(content):
        app = open_app("cluster", data="upload", k=1)
        return app.sidebar.file_uploader[0].upload("data.csv", content).run()

    return send


def control(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def values(app):
    assert not app.exception
    return app.session_state["picker.outcome"].values.to_dict("list")


def test_a_question_is_answered_with_one_choice(upload):
    app = upload(b"town;people\nA;1.234\nB;987\n")
    question = control(app.main.selectbox, "Decimal mark")
    assert question.options == ["1.234 is about 1", "1.234 is 1234"]
    assert values(question.set_value(",").run()) == {"people": [1234, 987]}


def test_a_setting_that_a_refusal_names_can_be_set(upload):
    app = upload(b"a,b\n1,5,2,5\n3,5,4,7\n")
    assert "set “Header rows”" in app.error[0].value
    control(app.number_input, "Header rows").set_value(0).run()
    assert values(app) == {"col1": [1, 3], "col3": [2, 4], "col4": [5, 7]}


def test_a_setting_that_makes_reading_fail_can_be_changed_again(upload):
    app = upload(b"a,b\n1,2\n3,5\n7,1\n")
    control(app.number_input, "Skip footer").set_value(9).run()
    assert "all were skipped" in app.error[0].value
    assert values(control(app.number_input, "Skip footer").set_value(1).run()) == {"a": [1, 3], "b": [2, 5]}


def test_a_suspected_code_is_taken_up_with_one_click(upload):
    app = upload(b"v\n1.5\n-999\n2\n4\n")
    assert values(control(app.button, "Read -999 as blank").click().run()) == {"v": [1.5, 2, 4]}
    assert control(app.multiselect, "Missing").value == ["-999"]


def test_a_lessons_seed_does_not_follow_into_an_upload(open_app):
    app = open_app("cluster", data="iris", seed=7)
    app = app.main.file_uploader[0].upload("data.csv", b"x,y\n1,2\n3,5\n4,9\n").run()
    assert control(app.number_input, "Seed").value == 0


def test_a_survey_is_clustered_on_its_answers(upload):
    questions = [f"How much do you agree with the following statements? [{about}]" for about in "ABCD"]
    rows = [[20 + row * 7 % 41, *["Agree" if row % 2 else "Disagree"] * 4] for row in range(82)]
    app = upload("\n".join(",".join(map(str, row)) for row in [["age", *questions], *rows]).encode())
    assert list(values(app)) == questions
    assert control(app.button, "Use the suggested k = 2")
