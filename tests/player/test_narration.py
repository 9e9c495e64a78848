import pytest

from inckpp.player.narration import exchange, farthest, named, shut_out, verdict


def test_a_verdict_says_what_it_counts():
    harmed = {"swallowed": ["class 23"], "merged": list("abcd"), "split": []}
    assert verdict(False, harmed) == "✘ class 23 swallowed, 4 classes merged"
    assert verdict(True, {}, 1) == "✔ every class found; 1 point in a wrong cluster"


@pytest.mark.parametrize(
    ("group", "words"),
    [("large class", "in the large class"), ("class 2", "in class 2"), ("setosa", "in setosa")],
)
def test_a_class_has_the_article_that_its_name_needs(group, words):
    assert farthest("", group, 2, "").text == f"It is {words}, 2 from the nearest medoid."
    assert exchange(("", ""), (group, "low")) == f"A medoid {words} is given up for a point in low."


def test_one_outlier_is_not_spoken_of_as_several():
    assert shut_out(named("outlier", 1), 2).startswith("The outlier is 2")
    assert shut_out(named("outlier", 5), 2).startswith("A point among the outliers is 2")
