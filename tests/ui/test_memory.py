"""A visit keeps its current file alive, and no earlier one.

Streamlit never forgets a widget's callback or `format_func` while a tab is open. So if a widget's key changes
with the file, these must hold keys and not tables.
"""

import gc
import weakref

import numpy as np
import pandas as pd
import pytest

from inckpp.ui.runtime.cache import CACHE
from inckpp.ui.sidebar.picker import current_data


def customers(number):
    rng = np.random.default_rng(number)
    frame = pd.DataFrame(rng.normal(size=(30, 3)).round(2) + 9 * (np.arange(30) % 2)[:, None])
    frame = frame.add_prefix(f"spent {number} on ").assign(region=rng.choice(["north", "south"], 30))
    return frame.rename(index=f"customer {number}-{{}}".format).to_csv(index_label="name").encode()


@pytest.mark.parametrize("page", ["cluster", "step_through"])
def test_earlier_uploads_are_freed(open_app, monkeypatch, page):
    app, held = open_app(page, data="upload", k=2), []
    for number in range(3):
        app.sidebar.file_uploader[0].upload(f"file {number}.csv", customers(number)).run()
        assert not app.exception and not app.error
        with monkeypatch.context() as patch:
            patch.setattr("streamlit.session_state", app.session_state)
            data = current_data()
        parts = {"file": app.session_state["visit"].upload, "table": data.table.frame, "points": data.points}
        held.append({name: weakref.ref(part) for name, part in parts.items()})
    monkeypatch.setattr(CACHE, "_budget", 0)
    CACHE.put("newest", None)  # As others' work would, this pushes all else out of the shared cache.
    gc.collect()
    alive = [[name for name, part in parts.items() if part() is not None] for parts in held]
    assert alive == [[], [], ["file", "table", "points"]]
