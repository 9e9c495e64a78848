import pytest

from inckpp.player.bundle import BundleError, script

OTHER = "export const one = 1;\nconst hidden = 2;\n"


@pytest.mark.parametrize(
    ("entry", "other", "words"),
    [
        ('import { hidden } from "./other.js";', OTHER, "other.js does not export"),
        ('import { one as two } from "./other.js";', OTHER, "does not export"),
        ('import * as all from "./other.js";', OTHER, "cannot be bundled"),
        ("import { one } from './other.js';", OTHER, "cannot be bundled"),
        ('import { one } from "./other.js";', "export let one = 1;", "cannot be bundled"),
        (
            'import { one } from "./other.js";',
            f'import {{ two }} from "./entry.js";\n{OTHER}',
            "imports itself",
        ),
        ("export default 1;", OTHER, "cannot be bundled"),
        ('const tag = "</script>";', OTHER, "cannot be bundled"),
    ],
)
def test_what_cannot_be_joined_is_refused(tmp_path, entry, other, words):
    (tmp_path / "entry.js").write_text(entry)
    (tmp_path / "other.js").write_text(other)
    with pytest.raises(BundleError, match=words):
        script(tmp_path / "entry.js")
