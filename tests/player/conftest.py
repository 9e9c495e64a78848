import base64
import json
import zlib
from dataclasses import replace

import numpy as np
import pytest

from inckpp import datasets
from inckpp.algorithms import Method, Settings
from inckpp.analysis.projection import project
from inckpp.player.animation import animate, animate_methods, stretch_of, work_ahead
from inckpp.player.recording import record
from inckpp.preparation import default_choices, prepare
from inckpp.reading import table_from_frame


class Unpacked:
    """An animation, read as the browser reads it. `moves` and `summaries` are the first panel's frames."""

    def __init__(self, data, k, methods, packed):
        self.data, self.k, self.methods, self.packed = data, k, methods, packed
        text, _, rest = zlib.decompress(base64.b64decode(packed)).partition(b"\0")
        self.contents = json.loads(text)
        self.layers = np.frombuffer(rest, np.uint8).reshape(-1, self.contents["count"]).copy()
        for layer, base in zip(self.layers, self.contents["bases"], strict=True):
            if base is not None:
                layer ^= self.layers[base]
        self.rows = np.array(self.contents["rows"])
        self.slide(methods[0].settings.stretch)

    def slide(self, stretch):
        self.panels = []
        for panel in self.contents["panels"]:
            stops = (panel["slider"] or {}).get("stops", [{"stretch": stretch, "run": 0}])
            (stop,) = (stop for stop in stops if stop["stretch"] == stretch)
            self.panels.append(panel | panel["runs"][stop["run"]] | {"stop": stop})
        self.panel = self.panels[0]
        self.stop = self.panel["stop"]
        self.moves = [frame for phase in self.panel["phases"] for frame in phase["moves"]]
        self.summaries = [phase["summary"] for phase in self.panel["phases"]]

    @property
    def results(self):
        return [record(self.data.space, self.k, method).result for method in self.methods]

    @property
    def result(self):
        return self.results[0]

    def medoids(self, frame):
        return self.rows[frame["medoids"]].tolist()

    def table(self, frame):
        return {row["name"]: row for row in self.contents["tables"][frame["table"]]["rows"]}

    def line(self, frame):
        return self.panel["pseudocode"][frame["line"]]["text"]


@pytest.fixture(scope="session")
def animated():
    """`animated("iris", 3, "inckpp")`. The data may be a DataFrame, and `edit` may change the result.

    What is worked out `ahead` first serves the seeds in `before`.
    """

    def make(
        source, k, *algorithms, seed=0, stretch=2.0, ahead=False, edit=None, before=(), init=None, **choices
    ):
        if isinstance(source, str):
            table = datasets.load(source).table()
        else:
            table = table_from_frame(source, "test", "class" if "class" in source else None)
        data = prepare(table, default_choices(table, **choices))
        methods = [Method(name, seed, Settings(stretch=stretch, init=init)) for name in algorithms]
        if edit:
            run = record(data.space, k, *methods)
            animation = animate(data, project(data), k, [replace(run, result=edit(run.result))])
        else:
            stretch = ahead and stretch_of(*methods)
            drawn = work_ahead(data, project(data), k, stretch) if stretch else None
            for other in before:
                animate_methods(data, project(data), k, [replace(one, seed=other) for one in methods], drawn)
            animation = animate_methods(data, project(data), k, methods, drawn)
        return Unpacked(data, k, methods, animation.packed)

    return make
