"""How a value is spelled in an address."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Generic, TypeVar

from inckpp.wording import quoted

T = TypeVar("T")
Number = TypeVar("Number", int, float)


@dataclass(frozen=True)
class Format(Generic[T]):
    parse: Callable[[str], T]  # raises ValueError, with the reason as its message
    spell: Callable[[T], str] = str

    def read(self, name: str, text: str | None, faults: list[str]) -> T | None:
        """The value of a text. If the text is bad, there is none, and `faults` gains a sentence on why."""
        if text is None:
            return None
        try:
            return self.parse(text)
        except ValueError as reason:
            faults.append(f"The link's {name}, {quoted(text)}, was ignored: {reason}.")
            return None


def one_of(known: Collection[str], what: str) -> Format[str]:
    def parse(text: str) -> str:
        if text not in known:
            raise ValueError(f"there is no such {what}")
        return text

    return Format(parse)


def several_of(known: Collection[str], what: str) -> Format[tuple[str, ...]]:
    """Names with commas between them. An empty text stands for none."""
    one = one_of(known, what)

    def parse(text: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(one.parse(name) for name in text.split(",") if name))

    return Format(parse, ",".join)


def whole_number(lowest: int, highest: int) -> Format[int]:
    return _between(int, "whole number", lowest, highest)


def number(lowest: float, highest: float) -> Format[float]:
    return _between(float, "number", lowest, highest)


def _between(convert: Callable[[str], Number], what: str, lowest: Number, highest: Number) -> Format[Number]:
    def parse(text: str) -> Number:
        try:
            if lowest <= convert(text) <= highest:
                return convert(text)
        except ValueError:
            pass
        raise ValueError(f"it must be a {what} from {lowest:,} to {highest:,}")

    return Format(parse)


def _parse_switch(text: str) -> bool:
    if text not in ("0", "1"):
        raise ValueError("it must be 1 for on or 0 for off")
    return text == "1"


SWITCH: Format[bool] = Format(_parse_switch, lambda is_on: "1" if is_on else "0")
TEXT: Format[str] = Format(str)
