"""The one undocumented part of Starlette that the app uses. The app also runs without it."""

import sys
import warnings

import starlette
from starlette import formparsers


def keep_uploads_in_memory() -> None:
    """An upload over 1 MB would pass through a temporary file. Streamlit caps its size before this."""
    if hasattr(getattr(formparsers, "MultiPartParser", None), "spool_max_size"):
        formparsers.MultiPartParser.spool_max_size = sys.maxsize
    else:
        warnings.warn(
            f"With Starlette {starlette.__version__}, an upload may pass through a temporary file. "
            "To keep uploads in memory, install Starlette 1.11 or earlier.",
            stacklevel=2,
        )
