"""A real notebook, executed, saved as HTML and opened with no network."""

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

CELLS = [
    """import inckpp, pandas as pd
shops = pd.DataFrame({"shop": [f"<b>shop</b> {i}" for i in range(30)]})
shops["sales"] = [100 * (i % 3) + i / 7 for i in range(30)]
shops["staff"] = [(i % 3) ** 2 + i / 50 for i in range(30)]
inckpp.cluster(shops, 3)""",
    "inckpp.cluster(shops, 2)",
    "inckpp.play(shops, 3)",
    'inckpp.play(shops, 3, ["kpp", "pam"])',
    'inckpp.compare(shops, 3, ["kpp", "pam"], repeats=5)',
]


def test_results_and_players_show_themselves_side_by_side(visitor, tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in CELLS])
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    # The other templates fetch scripts of their own.
    body, _ = HTMLExporter(template_name="basic").from_notebook_node(notebook)
    (file := tmp_path / "notebook.html").write_text(f'<meta charset="utf-8">{body}', "utf-8")

    page = visitor("").page
    page.goto(file.as_uri())
    three, two, player, pair = (page.frame_locator("iframe").nth(at) for at in range(4))
    for frame, k in ((three, 3), (two, 2)):
        expect(frame.locator("body")).to_contain_text(f"{k} clusters")
        expect(frame.locator(".js-plotly-plot .point").first).to_be_visible()
        expect(frame.locator("body")).to_contain_text("<b>shop</b>")

    medoids = ".player .medoid[data-row]"
    expect(player.locator(medoids)).to_have_count(1)
    expect(pair.locator(medoids)).to_have_count(2)
    player.get_by_role("button", name="Next").click()
    expect(player.locator(medoids)).to_have_count(2)
    expect(pair.locator(medoids)).to_have_count(2)
    expect(page.frame_locator("iframe").nth(4).locator("table").first).to_contain_text("PAM")
