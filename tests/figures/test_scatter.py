import numpy as np
from plotly.subplots import make_subplots

from inckpp.analysis.projection import Projection
from inckpp.figures.scatter import cluster_scatter, cluster_traces, map_axes
from inckpp.figures.style import PALETTE, match_colours

MAP = Projection(np.arange(12.0).reshape(6, 2), ("<b>x</b>", "%{y}"))
LABELS = np.array([0, 0, 1, 1, 1, 0])


def test_points_and_medoids_carry_their_rows_colours_and_names():
    figure = cluster_scatter(MAP, LABELS, [5, 3], colours=[PALETTE[4], PALETTE[2]], names=["<i>a", "b"])
    first, second, medoids = figure.data
    assert (first.customdata, list(first.x), first.name) == ((0, 1, 5), [0, 2, 10], "&lt;i&gt;a")
    assert (first.marker.color, second.marker.color) == medoids.marker.color == (PALETTE[4], PALETTE[2])
    assert (medoids.customdata, medoids.marker.symbol) == ((5, 3), "diamond")
    titles = figure.layout.xaxis.title.text, figure.layout.yaxis.title.text
    assert titles == ("&lt;b&gt;x&lt;/b&gt;", "&#37;{y}")


def test_each_panel_has_equal_scales():
    figure = make_subplots(1, 2)
    for column in (1, 2):
        figure.add_traces(cluster_traces(MAP, LABELS), rows=1, cols=column)
    map_axes(figure, MAP)
    assert (figure.layout.yaxis.scaleanchor, figure.layout.yaxis2.scaleanchor) == ("x", "x2")


def test_large_data_is_sampled_and_many_clusters_share_a_trace():
    points = np.random.default_rng(0).random((50_000, 3))
    dots, medoids = cluster_scatter(
        Projection(points, tuple("xyz")), np.arange(50_000) % 100, range(100)
    ).data
    assert (dots.type, len(medoids.z)) == ("scatter3d", 100)
    assert len(dots.x) < 5_500


def test_no_flat_map_needs_webgl():
    points = np.random.default_rng(0).random((50_000, 2))
    figure = cluster_scatter(Projection(points, tuple("xy")), np.arange(50_000) % 3, range(3))
    assert {trace.type for trace in figure.data} == {"scatter"}


def test_colours_follow_the_reference_and_stay_distinct():
    assert match_colours(LABELS, 1 - LABELS).tolist() == [1, 0]
    assert match_colours(LABELS, np.array([7, 7, 3, 3, 3, 7])).tolist() == [7, 3]
    assert match_colours(np.array([0, 1, 1, 2]), np.array([1, 0, 0, 0])).tolist() == [1, 0, 2]
    assert len(set(PALETTE)) >= 31
