"""A whole page as the output of a notebook's cell."""

from html import escape


def iframe(page: str, title: str, height: int) -> str:
    """`height` is in pixels. In its own frame, a page shares no styles, names or keys with the notebook."""
    return (
        f'<iframe title="{escape(title)}" srcdoc="{escape(page)}" allowfullscreen '
        f'style="width:100%;height:{height}px;border:0"></iframe>'
    )
