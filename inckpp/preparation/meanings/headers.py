"""The words in a column's name."""

import re

LONGEST_NAME = 200  # more is a sentence, whose end says nothing about the column


def words_of(name: str) -> list[str]:
    """In lower case, and at least one: "CustomerID" and "customer_id" are both "customer" and "id"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=I[Dd]$)(?<![A-Z]{4})", " ", name[:LONGEST_NAME])
    return re.findall(r"[^\W_]+|#", spaced.casefold()) or [""]
