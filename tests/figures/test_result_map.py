import numpy as np
import pandas as pd
import pytest

import inckpp
from inckpp.analysis.choosing_k.suggestion import suggest_k
from inckpp.analysis.projection import arrows, project
from inckpp.analysis.tsne import hides_clusters, tsne
from inckpp.figures.clusters import curves_figure, result_figure, result_picture
from inckpp.figures.labels import GAP, LETTER, PLOT
from inckpp.figures.result_map import Focus
from inckpp.figures.splits import splits_figure

RNG = np.random.default_rng(0)


def clustered(source, k, **flags):
    return inckpp.cluster(source, k, **flags)._findings


def trace(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


@pytest.fixture(scope="module")
def cafes():
    return clustered("cafes", 4)


def test_an_arrow_points_to_where_its_column_is_high(cafes):
    projection = project(cafes.data)
    drawn = arrows(cafes.data, projection, cafes.data.features)
    assert len(drawn) >= 4
    for arrow in drawn:
        along = projection.coordinates @ [arrow.x, arrow.y]
        assert np.corrcoef(along, cafes.data.values[arrow.column])[0, 1] > 0.5
    titles = "<br>".join(note.text for note in result_figure(cafes).layout.annotations).split("<br>")
    assert {arrow.column for arrow in drawn} <= set(titles)


def test_an_arrow_stops_short_of_the_medoid_that_it_points_at():
    corners = np.repeat(np.eye(3), 60, axis=0) + np.random.default_rng(1).normal(0, 0.08, (180, 3))
    figure = result_figure(clustered(pd.DataFrame(corners, columns=["rent", "age", "commute"]), 3))
    medoids = np.column_stack([trace(figure, "Medoids").x, trace(figure, "Medoids").y])
    tips = np.array([[note.x, note.y] for note in figure.layout.annotations if note.text])
    assert len(tips) == 3
    assert np.linalg.norm(tips[:, None] - medoids, axis=2).min() > 0.2 * np.ptp(medoids[:, 1])


def test_a_title_that_runs_on_from_its_arrow_does_not_cover_a_medoid():
    figure = result_figure(clustered("iris", 3))
    dots = np.vstack([np.column_stack([one.x, one.y]) for one in figure.data])
    pixel = (np.ptp(dots, axis=0) / PLOT).max()
    medoids = np.column_stack([trace(figure, "Medoids").x, trace(figure, "Medoids").y])
    title = next(note for note in figure.layout.annotations if "petal width" in note.text)
    lines = title.text.split("<br>")
    width, height = LETTER * [max(map(len, lines)), len(lines)]
    right, up = ((medoids - [title.x, title.y]) / pixel).T
    assert title.xanchor == "left"
    assert not ((right > 0) & (right < width) & (np.abs(up) < height / 2 + GAP)).any()


def test_medoids_always_have_their_names_and_a_small_table_all_of_them(cafes):
    medoids = [f"<b>{label} · {name}</b>" for label, name in enumerate(cafes.row_names(cafes.result.medoids))]
    assert list(trace(result_figure(cafes), "Names").text) == medoids
    few = clustered(b"town,x,y\nAsh,0.5,1\nElm,1.5,1\nOak,2.5,2\n", 1)
    under, *_, over = result_figure(few).data  # so the rows' names hide no dot
    assert (set(under.text), list(over.text)) == ({"Ash", "Oak"}, ["<b>0 · Elm</b>"])
    assert result_figure(few, typed={0: "Mine"}).data[-1].text == ("<b>0 · Mine</b>",)


@pytest.mark.parametrize("column", ["class", "Wi-Fi", "Capacity (seats)"])
def test_any_column_can_colour_the_rows(cafes, column):
    values = cafes.data.table.frame[column].fillna("(blank)")
    listed = [one for one in result_figure(cafes, colour=column).data if one.showlegend]
    assert sum(len(one.x) for one in listed) == len(values)
    assert len({one.marker.color for one in listed}) == len(listed) > 2
    for one in listed[:-1]:
        held = values[list(one.customdata)]
        assert one.name == (f"up to {held.max()}" if column == "Capacity (seats)" else held.unique().item())


def test_tsne_parts_clusters_that_pca_lays_on_one_another(cafes):
    points = np.repeat(np.eye(12), 10, axis=0) + RNG.normal(0, 0.1, (120, 12))
    findings = clustered(pd.DataFrame(points), 12, features=range(12), scaling="none")
    labels = findings.result.labels
    assert hides_clusters(findings.data.space, project(findings.data), labels)
    assert not hides_clusters(cafes.data.space, project(cafes.data), cafes.result.labels)
    figure, note = result_picture(
        findings, None, tsne(findings.data.space, np.arange(120), project(findings.data))
    )
    spots = np.empty(120, complex)
    for dots in figure.data[:12]:
        spots[list(dots.customdata)] = dots.x + 1j * dots.y
    nearest = np.abs(spots - spots[:, None]).argsort(axis=1)[:, 1]
    assert (labels[nearest] == labels).mean() > 0.98 and "t-SNE" in note and "mean nothing" in note


def test_series_are_lines_in_their_own_unit_with_the_medoids_bold():
    frame = pd.DataFrame(np.repeat([20, 90], 15)[:, None] + RNG.normal(0, 2, (30, 12))).add_prefix("W")
    findings = clustered(frame, 2)
    figure = result_figure(findings)
    bold = [one.y[:-1] for one in figure.data if one.name == "Medoid" and one.line.width > 3]
    assert np.array_equal(bold, frame.iloc[findings.result.medoids])
    faded = trace(result_picture(findings, focus=Focus(0)).figure, "Other rows").y.reshape(15, 13)
    assert np.array_equal(faded[:, :-1], frame[findings.result.labels == 1])
    assert sum(np.isnan(one.y).sum() for one in figure.data if one.line.width == 1) == 30


def test_places_keep_their_proportions_across_the_date_line():
    frame = pd.DataFrame({"lat": [59.5, 60.5, 60.01, 59.99] * 2, "lon": [179.9, 179.8, 178.5, -179.5] * 2})
    figure = result_figure(clustered(frame, 1, metric="haversine"))
    assert figure.layout.yaxis.scaleratio == pytest.approx(2)
    assert figure.data[0].x[:4] == pytest.approx([179.9, 179.8, 178.5, 180.5])
    assert (figure.layout.xaxis.title.text, figure.layout.yaxis.title.text) == ("lon", "lat")


def test_the_pictures_of_other_k_agree_with_the_result(cafes):
    suggestion = suggest_k(cafes.data.space)
    blocks = splits_figure(cafes, list("abcd"), suggestion.scan).data[-1]
    columns = pd.Series(blocks.y).groupby(np.array(blocks.x))
    assert columns.size().tolist() == [1, 2, 3, 4, 5, 6, 7] and np.allclose(columns.sum(), 1)
    assert np.allclose(columns.get_group(3), cafes.sizes / cafes.sizes.sum())
    assert list(blocks.marker.color[6:10]) == [one.marker.color for one in result_figure(cafes).data[:4]]
    curve = trace(curves_figure(cafes, suggestion), "Silhouette")
    assert curve.y[curve.x.index(4)] == cafes.silhouette.mean
