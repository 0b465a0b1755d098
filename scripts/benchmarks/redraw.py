"""From a widget change to the redrawn chart, in Chromium: `python -m scripts.benchmarks.redraw`.

Every change is to a value not seen before, where the page has that many, so no cache helps.
"""

import statistics
import sys
from pathlib import Path

from playwright.sync_api import Page

from ..serving import CHART, ROOT, chromium, open_page, serve, settle
from .report import print_table

CHANGES = 18
# The page, and the label and first value of a number field; or two options to go between.
WIDGETS: dict[str, tuple[str, float | str]] = {
    "": ("Temperature", 21),
    "Correlations": ("Temperature / K", 290),
    "Xylenes": ("Temperature / K", 290),
    "ISM": ("Add an isotherm at T / K", 290),
    "PFP": ("Temperature / K", 295),
    "Cubic_mixing_rules": ("Temperature / K", 221),
    "Your_data": ("u(ρ) / (kg/m³)", 0.1),
    "Accuracy": ("Compressed", "Ambient"),
}
# Resolves at the first frame after the chart holds other data.
_WATCH = f"""() => {{
    const drawn = () => JSON.stringify(document.querySelector("{CHART}")?._fullData?.map(
        t => [t.x?.[1], t.y?.[1], t.y?.[20], t.error_y?.array?.[1]]));
    const before = drawn();
    let start;
    const begin = event => {{
        if (event.type != "keydown" || event.key == "Enter") start ??= performance.now();
    }};
    for (const kind of ["keydown", "click"]) addEventListener(kind, begin, true);
    window.redrawn = new Promise((done, fail) => {{
        setTimeout(() => fail("the chart did not change"), 20000);
        const look = () => [before, undefined].includes(drawn())
            ? requestAnimationFrame(look) : done(performance.now() - start);
        look();
    }});
}}"""


def change(page: Page, label: str, first: float | str, number: int) -> float:
    """Milliseconds."""
    if isinstance(first, str):
        page.evaluate(_WATCH)
        page.get_by_test_id("stSidebar").get_by_text((label, first)[number % 2]).click()
    else:
        field = page.get_by_role("spinbutton", name=label, exact=True)
        field.fill(f"{first + 0.37 * (number + 1):.2f}")
        page.evaluate(_WATCH)
        field.press("Enter")
    milliseconds = float(page.evaluate("window.redrawn"))
    settle(page)
    page.wait_for_timeout(200)
    return milliseconds


def main() -> None:
    bare = [sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py"))]
    bare += ["--server.address", "127.0.0.1", "--server.headless", "true", "--server.port"]
    rows = []
    # Both run in the project's folder, so the bare page has the same settings.
    with serve() as ours, serve(bare, ROOT) as theirs, chromium() as browser:
        page, yardstick = (
            browser.new_page(viewport={"width": 1400, "height": 1100}) for _ in range(2)
        )
        open_page(yardstick, theirs.url)
        for offset, (name, widget) in enumerate(WIDGETS.items()):
            open_page(page, f"{ours.url}/{name}")
            pairs = [
                (change(page, *widget, n), change(yardstick, "Value", offset / 10, n))
                for n in range(CHANGES)
            ]
            mine, base = (statistics.median(times[3:]) for times in zip(*pairs, strict=True))
            rows.append(
                (
                    name.replace("_", " ") or "Calculator",
                    f"{mine:.0f}",
                    f"{base:.0f}",
                    f"{mine / base:.2f}",
                )
            )
    print_table(["Page", "Median ms", "Bare page, ms", "Ratio"], rows)


if __name__ == "__main__":
    main()
