"""A script with its modules as one string, which is how Streamlit and a page on a disk take it.

Each module keeps a scope of its own. Only two forms are understood:

    import { one, other } from "./module.js";
    export class …, export function …, export async function …, export const name = …

Any other form, a name that is not exported and a cycle are errors here. An import or export that this
overlooked would stand inside a function, which no browser runs.
"""

import re
from pathlib import Path

WEB = Path(__file__).with_name("web")
STYLES = WEB / "styles"

_IMPORT = re.compile(r'^import \{([\w\s,]+)\} from "(\.[\w./]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:class|function|async function|const) (\w+))", re.MULTILINE)
_KEYWORD = re.compile(r"^\s*(?:import|export)\b.*", re.MULTILINE)
_ENDS_A_TAG = re.compile(r"</script|<!--", re.IGNORECASE)


class BundleError(Exception):
    """A module cannot be joined to the others."""


def script(entry: Path) -> str:
    """An expression whose value has what `entry` exports."""
    exports: dict[Path, list[str]] = {}
    parts: list[str] = []

    def add(path: Path, importers: tuple[Path, ...]) -> str:
        """Returns the variable that holds the module's exports."""
        if path in importers:
            raise BundleError(f"{path.name} imports itself through {importers[-1].name}.")

        def as_assignment(statement: re.Match[str]) -> str:
            names, other = re.findall(r"\w+", statement[1]), (path.parent / statement[2]).resolve()
            variable = add(other, (*importers, path))
            if missing := [name for name in names if name not in exports[other]]:
                raise BundleError(f"{path.name} imports {missing[0]}, which {other.name} does not export.")
            return f"const {{ {', '.join(names)} }} = {variable};"

        if path not in exports:
            source = _IMPORT.sub(as_assignment, path.read_text(encoding="utf-8"))
            exported = [name for _, name in _EXPORT.findall(source)]
            source = _EXPORT.sub(r"\1", source)
            if fault := _KEYWORD.search(source) or _ENDS_A_TAG.search(source):
                raise BundleError(f"{path.name} has a form that cannot be bundled: {fault[0].strip()}")
            body = f"{source}\nreturn {{ {', '.join(exported)} }};"
            parts.append(f"const $module{len(exports)} = (() => {{\n{body}\n}})();")
            exports[path] = exported
        return f"$module{list(exports).index(path)}"

    variable = add(entry.resolve(), ())
    return "\n".join(['(() => {\n"use strict";', *parts, f"return {variable};\n}})()"])


def styles(*paths: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in (STYLES / "controls.css", *paths))


PLAYER_STYLE_FILES = tuple(STYLES / f"{name}.css" for name in ("plot", "notes", "slider", "layout"))
