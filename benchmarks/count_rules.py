"""How many thresholds and listed words stand between a table and its clusters.

python benchmarks/count_rules.py [CHECKOUT]

A threshold is any number in the source but 0, 1 and 2, named or not. A word list is a constant at the top of
a file that holds or matches at least three words.
"""

import ast
import re
import sys
from pathlib import Path

PARTS = {
    "Roles and treatments": (
        "reading/roles.py",
        "preparation/planning.py",
        "preparation/roles.py",
        "preparation/rules/*.py",
        "preparation/meanings/units.py",
    ),
    "Choosing k": ("analysis/choosing_k/*.py",),
    "Doubts": ("analysis/*doubts.py",),
}


def constants(node: ast.AST, kind: type | tuple[type, ...]) -> list:
    return [
        one.value for one in ast.walk(node) if isinstance(one, ast.Constant) and isinstance(one.value, kind)
    ]


def counts(paths: list[Path]) -> tuple[int, int, int]:
    thresholds = 0
    words: dict[tuple[Path, str], set[str]] = {}
    for path in paths:
        tree = ast.parse(path.read_text("utf-8"))
        thresholds += sum(value not in (0, 1, 2) for value in constants(tree, (int, float)))
        for node in tree.body:
            if isinstance(node, ast.Assign | ast.AugAssign):
                name = ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
                found = re.findall(r"[^\W\d_]{2,}", " ".join(constants(node, str)))
                words.setdefault((path, name), set()).update(found)
    lists = [listed for (_, name), listed in words.items() if name.isupper() and len(listed) >= 3]
    return thresholds, len(lists), sum(map(len, lists))


def main() -> None:
    package = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[1]) / "inckpp"
    print("| Part | Thresholds | Word lists | Words |\n| --- | --- | --- | --- |")
    for part, patterns in PARTS.items():
        paths = [path for pattern in patterns for path in package.glob(pattern)]
        print("|", " | ".join((part, *map(str, counts(paths)))), "|")


if __name__ == "__main__":
    main()
