"""The doubts about a prepared table, those that would change the clusters most coming first."""

from inckpp.analysis.result import Findings
from inckpp.preparation import Prepared
from inckpp.preparation.doubts import Doubt, doubts_about_rows

MOST_SHOWN = 3


def find_doubts(data: Prepared, findings: Findings | None = None) -> list[Doubt]:
    """Compare has no single result, so it gives no `findings`."""
    return list(doubts_about_rows(data))
