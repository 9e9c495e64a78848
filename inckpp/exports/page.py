"""The frame of every report: one HTML file that needs no network."""

from collections.abc import Iterator
from itertools import count

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.graph_objects import Figure
from plotly.offline import get_plotlyjs

from inckpp import __version__
from inckpp.figures.style import PLOT_CONFIG
from inckpp.wording import plainly

_TEMPLATES = Environment(
    loader=PackageLoader("inckpp.exports"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def render(template: str, title: str, **context: object) -> str:
    """Fill a template that extends page.html. All text is escaped.

    Templates can call ``figure(plotly_figure)`` and ``table(frame, index=False)``.
    """
    numbers = count(1)
    return _TEMPLATES.get_template(template).render(
        title=title,
        version=__version__,
        plotly_script=Markup(get_plotlyjs()),
        figure=lambda figure: _figure(figure, numbers),
        table=_table,
        **context,
    )


def fragment(template: str, **context: object) -> str:
    """Fill a template that is a piece of a page, so that the app can show what a report does."""
    return _TEMPLATES.get_template(template).render(**context)


def _figure(figure: Figure, numbers: Iterator[int]) -> Markup:
    # Numbered in order, not at random, so that the same result gives the same file.
    html = figure.to_html(
        full_html=False,
        include_plotlyjs=False,
        div_id=f"figure-{next(numbers)}",
        default_height=f"{figure.layout.height or 450}px",
        config=PLOT_CONFIG,
    )
    return Markup(f"<figure>{html}</figure>")


def _table(frame: pd.DataFrame, index: bool = False) -> Markup:
    html = frame.to_html(
        index=index, border=0, na_rep="", float_format=lambda value: plainly(value, 6), escape=True
    )
    return Markup(f'<div class="table">{html}</div>')
