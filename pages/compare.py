"""Compare: several algorithms on the same data, under an equal budget."""

from inckpp.ui.compare.controls import request_controls
from inckpp.ui.compare.linked import use_settings
from inckpp.ui.compare.overview import show_overview
from inckpp.ui.compare.results import download_button, show_comparison, show_failures
from inckpp.ui.compare.running import study_of
from inckpp.ui.results import show_points
from inckpp.ui.session import link
from inckpp.ui.sidebar.doubts import show_doubts
from inckpp.ui.sidebar.picker import current_data
from inckpp.ui.text import heading

heading(
    "Compare", "Which algorithm clusters this data best? One random run proves nothing, so each gets many."
)
use_settings()
request, download_place = request_controls()
link.write()
show_doubts(current_data())

if study := study_of(request):
    with download_place:
        download_button(study)
    show_failures(study)
    case = show_overview(study) if len(study.comparisons) > 1 else next(iter(study.comparisons))
    show_comparison(request, study, case)
else:
    show_points(current_data(), "compare.data")
