"""axe-core's WCAG A and AA rules, on every page and in both themes."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from inckpp.ui.menu import PAGES

WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
COLOUR_RULES = ["color-contrast", "link-in-text-block"]
BACKGROUNDS = {"light": "rgb(255, 255, 255)", "dark": "rgb(17, 22, 29)"}
# Plotly's drawings are thousands of shapes with no controls, and axe cannot judge the contrast of SVG text.
AUDIT = """async (rules) => {
    const options = { runOnly: rules, resultTypes: ["violations"], selectors: false, preload: false };
    const { violations } = await axe.run({ exclude: [".js-plotly-plot .main-svg"] }, options);
    return violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}"""


def test_every_page_shows_its_picture_and_breaks_no_rule_in_either_theme(app):
    app.open(data="iris", algorithm="inckm")
    app.page.evaluate(Axe().axe_script)
    titles = list(PAGES.values())
    main, themes, faults = app.page.get_by_test_id("stMain"), list(BACKGROUNDS), []
    for title in sorted(titles, key=lambda title: title != "Step through"):
        app.go_to(title)
        expect(app.page).to_have_title(f"{title} · inckpp")
        expect(main.locator("canvas, .js-plotly-plot, .scene svg, iframe").first).to_be_attached()
        expect(main.get_by_test_id("stAlertContentError")).to_have_count(0)
        if title == "Lesson":
            app.click("Both")  # brings out the answer, and the handle to drag
        # A theme changes only colours. Each page begins in the theme that the last one ended in.
        for theme, rules in zip(themes, (WCAG, COLOUR_RULES), strict=True):
            app.page.emulate_media(color_scheme=theme)
            expect(app.page.get_by_test_id("stApp")).to_have_css("background-color", BACKGROUNDS[theme])
            app.page.wait_for_function("!document.getAnimations().some(one => one instanceof CSSTransition)")
            faults += [f"{title}, {theme}: {fault}" for fault in app.page.evaluate(AUDIT, rules)]
        themes.reverse()
    assert not faults, "\n".join(faults)
