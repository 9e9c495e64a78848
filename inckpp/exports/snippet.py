"""The Python code that repeats a clustering."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from inckpp.algorithms import ALGORITHMS, DEFAULT_ALGORITHM
from inckpp.analysis.result import Findings
from inckpp.preparation import default_choices

LINE_WIDTH = 100


@dataclass(frozen=True)
class Origin:
    """Where a result came from."""

    source: str | None  # a path or a data set's name. Without one, the code expects the rows in `data`.
    model: str | None = None  # the path of a saved model, if the result came from one
    method: str = "restore"  # of that model
    edits: int = 0  # how many of the result's edits the model had already


def snippet(findings: Findings, origin: Origin, names: Mapping[int, str] | None = None) -> str:
    source = repr(origin.source) if origin.source else "data"
    if origin.model:
        lines = [f"result = inckpp.load({origin.model!r}).{origin.method}({source})"]
    else:
        lines = [_call([source, *(f"{name}={value!r}" for name, value in _keywords(findings).items())])]
    for edit in findings.partition.edits[origin.edits :]:
        call = f"split({edit.cluster})" if edit.other is None else f"merge({edit.cluster}, {edit.other})"
        lines.append(f"result = result.{call}")
    if names:
        lines.append(f"result = result.rename({dict(sorted(names.items()))!r})")
    return "\n".join(["import inckpp", "", *lines, "print(result.summary)", ""])


def _keywords(findings: Findings) -> dict[str, Any]:
    method, table = findings.method, findings.data.source
    keywords: dict[str, Any] = {"k": len(findings.partition.fitted)}
    if method.seed:
        keywords["seed"] = method.seed
    if method.algorithm != DEFAULT_ALGORITHM:
        keywords["algorithm"] = method.algorithm
    if ALGORITHMS[method.algorithm].uses_stretch and method.settings.stretch is not None:
        keywords["stretch"] = method.settings.stretch
    stated = findings.data.recipe.stated
    defaults = default_choices(table, per=stated.per, pivot=stated.pivot, derive=stated.derive)
    shaping = {name: value for name, value in stated.given().items() if name in ("derive", "per", "pivot")}
    for name, value in (table.options.given() | shaping | stated.given(defaults)).items():
        keywords[name] = list(value) if isinstance(value, tuple) else value
    return keywords


def _call(arguments: list[str]) -> str:
    call = f"result = inckpp.cluster({', '.join(arguments)})"
    if len(call) <= LINE_WIDTH:
        return call
    return "".join(["result = inckpp.cluster(\n", *(f"    {argument},\n" for argument in arguments), ")"])
