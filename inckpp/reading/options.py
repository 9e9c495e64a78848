"""What a user can tell the reader, and what the reader tells back."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from numbers import Integral
from typing import Any

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.wording import quoted

SEPARATORS = {
    ",": "comma",
    ";": "semicolon",
    "tab": "tab",
    "|": "vertical bar",
    "whitespace": "spaces or tabs",
    "aligned": "two or more spaces",
    "none": "none (one column)",
}
DECIMALS = {".": "point (1,234.5)", ",": "comma (1.234,5)"}
# Each begins with its keyword, which is what the messages call it.
LABELS = {
    "sheet": "Sheet",
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "header": "Header rows",
    "skip_rows": "Skip rows (at the top)",
    "skip_footer": "Skip footer (rows at the bottom)",
    "missing": "Missing (also read as blank)",
    "keep_zeros": "Keep zeros (as in 007)",
    "matrix": "Matrix",
}
SEPARATOR_SPELLINGS = {"\t": "tab", "\\t": "tab", " ": "whitespace", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True)
class ReadOptions:
    """The keywords of `read_table`. None leaves the choice to the reader."""

    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    skip_rows: int | None = None
    skip_footer: int | None = None
    missing: tuple[str, ...] = ()
    keep_zeros: bool | None = None
    matrix: bool | None = None

    def __post_init__(self) -> None:
        separator = SEPARATOR_SPELLINGS.get(self.separator or "", self.separator)
        object.__setattr__(self, "separator", separator)
        if separator is not None and separator not in SEPARATORS and not _can_separate(separator):
            raise InputError(
                f"{quoted(separator)} cannot be a separator. Set {option('separator')} to one ASCII sign, "
                "or to tab, whitespace, aligned or none."
            )
        if self.decimal not in (None, *DECIMALS):
            raise InputError(
                f'{quoted(self.decimal)} is not a decimal mark. Set {option("decimal")} to "." or ",".'
            )
        for keyword in ("header", "skip_rows", "skip_footer"):
            count = getattr(self, keyword)
            if count is None:
                continue
            if not isinstance(count, Integral) or int(count) < 0:
                raise InputError(f"{option(keyword)} is a number of rows, 0 or more; {quoted(count)} is not.")
            object.__setattr__(self, keyword, int(count))  # NumPy's own types could not be saved as JSON
        for keyword in ("keep_zeros", "matrix"):
            if (switch := getattr(self, keyword)) is not None:
                object.__setattr__(self, keyword, bool(switch))
        if self.sheet is not None:
            sheet = int(self.sheet) if isinstance(self.sheet, Integral) else str(self.sheet)
            object.__setattr__(self, "sheet", sheet)

    @classmethod
    def of(cls, *, missing: str | float | Iterable[str | float] = (), **others: Any) -> "ReadOptions":
        """From keywords as users give them."""
        codes = [missing] if isinstance(missing, str) or not isinstance(missing, Iterable) else missing
        return cls(missing=tuple(str(code).strip() for code in codes if code is not None), **others)

    def given(self) -> dict[str, Any]:
        """The options that were set, as keywords for `read_table`."""
        return {name: value for name, value in asdict(self).items() if value not in (None, ())}


@dataclass(frozen=True)
class Reading:
    """How a table was read: what `read_like` needs to read another in the same way.

    Saved models hold this record, so a field can be added, with a default, but not renamed or removed.
    """

    format: str = "frame"  # or text, workbook, json, arff, parquet, spss or stata
    stated: ReadOptions = field(default_factory=ReadOptions)
    used: ReadOptions = field(default_factory=ReadOptions)  # each option's value, whether guessed or stated
    forced: tuple[str, ...] = ()  # options that were stated against what the file plainly showed
    kinds: dict[str, str] = field(default_factory=dict)  # of every column, in their order
    decimals: dict[str, str] = field(default_factory=dict)  # of the columns whose values depended on it
    units: dict[str, str] = field(default_factory=dict)
    na_as_text: tuple[str, ...] = ()  # columns in which NA was a value, such as Namibia


def _can_separate(sign: object) -> bool:
    return isinstance(sign, str) and len(sign) == 1 and sign.isascii() and sign not in '"\r\n\0'


@dataclass(frozen=True)
class Guess:
    """A decision that `read_table(..., option=value)` overrides. With no choices it is a count of rows."""

    option: str
    value: Any
    choices: dict[Any, str] = field(default_factory=dict)

    @classmethod
    def of(cls, option: str, value: Any, choices: dict[Any, str]) -> "Guess":
        """The choices are widened to hold the value."""
        widened = choices and value is not None and value not in choices
        return cls(option, value, {**choices, value: str(value)} if widened else choices)

    @property
    def label(self) -> str:
        return LABELS[self.option]


class AmbiguousFile(InputError):
    """The file can be read in more than one way. `guess` holds the option to set, and its choices."""

    def __init__(self, message: str, guess: Guess) -> None:
        super().__init__(message)
        self.guess = guess

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.marked, self.guess)
