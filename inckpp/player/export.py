"""An animation as one HTML file that plays offline."""

from functools import cache

from jinja2 import Template

from inckpp import __version__
from inckpp.player.animation import Animation
from inckpp.player.bundle import PLAYER_STYLE_FILES, STYLES, WEB, script, styles
from inckpp.player.shapes import PlayerOptions


def standalone_page(animation: Animation, data_title: str, credit: str, stretch: float | None = None) -> str:
    """`stretch` is the λ at which it opens."""
    template, program, style = _parts()
    title = f"{animation.title} on {data_title}"
    options: PlayerOptions = {
        "animation": animation.packed,
        "title": f"{title}, {animation.detail}",
        "stretch": stretch,
        "linked": True,
        "alone": True,
    }
    return template.render(
        title=title,
        detail=animation.detail,
        credit=credit,
        version=__version__,
        options=options,
        script=program,
        styles=style,
    )


@cache
def _parts() -> tuple[Template, str, str]:
    template = Template((WEB / "export.html").read_text(encoding="utf-8"), autoescape=True)
    return template, script(WEB / "player.js"), styles(*PLAYER_STYLE_FILES, STYLES / "export.css")
