"""A chapter as web/lesson.js takes it, in the app and on the site alike."""

import json
from dataclasses import asdict
from typing import Any

from inckpp.course.chapters import CHAPTERS
from inckpp.course.scene import Scene
from inckpp.course.shapes import ChapterEntry, Link
from inckpp.figures.style import NEUTRAL, PALETTE
from inckpp.player.bundle import PLAYER_STYLE_FILES, WEB

COURSE_WEB = WEB.parents[1] / "course" / "web"
LESSON_STYLE_FILES = (*PLAYER_STYLE_FILES, COURSE_WEB / "scene.css", COURSE_WEB / "lesson.css")
NUMBERS = range(1, len(CHAPTERS) + 1)


def chapter_entry(number: int, links: list[Link]) -> ChapterEntry:
    chapter = CHAPTERS[number - 1].make()
    return {
        "number": number,
        "labels": [heading.label for heading in CHAPTERS],
        "title": chapter.title,
        "idea": chapter.idea,
        "question": chapter.question,
        "options": list(chapter.options),
        "right": int(chapter.right),
        "answer": chapter.answer,
        "invitation": chapter.invitation,
        "still": chapter.still,
        "scene": chapter.live if isinstance(chapter.live, Scene) else None,
        "series": [series.entry() for series in chapter.series],
        "links": links,
        "colours": list(PALETTE),
        "neutral": NEUTRAL,
    }


def as_json(value: Any) -> str:
    return json.dumps(value, default=asdict, separators=(",", ":"), allow_nan=False)
