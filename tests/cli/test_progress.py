import io
import sys

import numba
import pytest
from numba.core import event

from inckpp.cli import progress


class Stream(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.isatty = lambda: is_terminal


@pytest.mark.parametrize(("is_terminal", "notices"), [(True, 1), (False, 0)])
def test_a_terminal_is_told_once_that_code_is_being_compiled(monkeypatch, is_terminal, notices):
    monkeypatch.setattr(sys, "stderr", Stream(is_terminal))
    with event.install_listener("numba:compile", progress._CompilingNotice()):
        assert sys.stderr.getvalue() == ""
        assert [numba.njit(lambda: 1)(), numba.njit(lambda: 2)()] == [1, 2]
    assert sys.stderr.getvalue().count(progress.COMPILING) == notices
