"""Opens reports in headless Chromium, which must be on the PATH with leadline."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
HOSTILE = "</script><b>"
WIDTHS = [320, 390, 768, 1280]
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--allow-file-access-from-files",
]
LONG_NAME = "a_name_that_never_ends" * 8

HOSTILE_MODEL = f"""NAME
ROWS
 N cost
 G <img/src=x>
 L &amp;
COLUMNS
 {HOSTILE} cost -1 <img/src=x> 1
 {HOSTILE} &amp; 1
 {LONG_NAME} <img/src=x> 1 &amp; 1
RHS
 rhs <img/src=x> 1 &amp; 3
QUADOBJ
 {HOSTILE} {LONG_NAME} -3
ENDATA
"""

# A report allows no script, so this page measures it from outside, in a frame of each width.
PROBE = """<!DOCTYPE html><meta charset="utf-8">%s<pre id="facts"></pre><script>
onload = () => { facts.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
    const page = frame.contentDocument, view = frame.contentWindow, all = query => [...page.querySelectorAll(query)];
    const style = view.getComputedStyle(page.body), boxes = query => all(query).map(e => e.getBoundingClientRect());
    return {
        name: frame.name, width: view.innerWidth, overflow: page.documentElement.scrollWidth - view.innerWidth,
        loads: view.performance.getEntriesByType("resource").length,
        foreign: all("script, img, link, iframe, a, [src], th b, td b, h1 b, .axis b").length,
        names: all("th, .axis").map(e => e.textContent), headings: all("h2").map(e => e.textContent),
        text: page.body.innerText, colours: [style.color, style.backgroundColor],
        least_font: Math.min(...all("body *").map(e => parseFloat(view.getComputedStyle(e).fontSize))),
        plots: boxes(".area").map(box => box.width), drawn: all(".line, .box").filter(e => e.getBBox().width).length,
        crowded: all(".across").some(axis => [...axis.children].map(e => e.getBoundingClientRect())
            .filter(box => box.width > 0).some((box, k, labels) => k > 0 && box.left < labels[k - 1].right)),
    };
})); };
</script>"""


def brightness(colour):
    return sum(int(part) for part in re.findall(r"\d+", colour)[:3]) / 3


class ReportTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        (cls.folder / "<b>hostile.mps").write_text(HOSTILE_MODEL)
        (cls.folder / "unbounded.m").write_text("sdpvar x y; optimize(x*y >= 1, y - x);")
        runs = {
            "solved": [EXAMPLES / "landscape.m"],
            "stopped": [EXAMPLES / "pipeline.nl", "--node-limit", "30"],
            "infeasible": [EXAMPLES / "conflict.m"],
            "unbounded": ["unbounded.m"],
            "hostile": ["<b>hostile.mps", "--report-x", HOSTILE, "--presolve", "false"],
        }
        for name, arguments in runs.items():
            cls.run_program("leadline", *arguments, "--report", f"{name}.html")
        frames = "".join(
            f'<iframe name="{name}" src="{name}.html" width="{width}" height="800"></iframe>'
            for name in runs
            for width in WIDTHS
        )
        (cls.folder / "probe.html").write_text(PROBE % frames)
        cls.views = cls.probe()

    @classmethod
    def run_program(cls, *command):
        return subprocess.run(command, cwd=cls.folder, capture_output=True, text=True, check=True, timeout=120).stdout

    @classmethod
    def browse(cls, page, *flags):
        sandbox = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        profile = f"--user-data-dir={cls.folder / 'profile'}"
        browser = shutil.which("chromium") or "chromium-browser"
        return cls.run_program(browser, *FLAGS, *sandbox, profile, *flags, (cls.folder / page).as_uri())

    @classmethod
    def probe(cls, *flags):
        page = cls.browse("probe.html", "--dump-dom", "--hide-scrollbars", *flags)
        return json.loads(html.unescape(re.search(r'<pre id="facts">(.*?)</pre>', page, re.DOTALL).group(1)))

    def view(self, name):
        return next(view for view in self.views if view["name"] == name)

    def test_every_page_fits_every_screen_and_loads_nothing(self):
        self.assertEqual([view["width"] for view in self.views], WIDTHS * 5)
        for view in self.views:
            with self.subTest(page=view["name"], width=view["width"]):
                self.assertLessEqual(view["overflow"], 0)
                self.assertEqual(view["loads"], 0)
                self.assertEqual(view["foreign"], 0)
                self.assertGreaterEqual(view["least_font"], 11)
                self.assertFalse(view["crowded"])
                self.assertTrue(all(width >= 180 for width in view["plots"]))

    def test_names_stay_text(self):
        view = self.view("hostile")
        self.assertGreaterEqual(view["names"].count(HOSTILE), 2)
        self.assertIn("&amp;", view["names"])
        self.assertIn("<b>hostile.mps", view["text"])

    def test_a_solved_model_has_every_part(self):
        view = self.view("solved")
        parts = ["Objective and bound", "Open nodes", "The tree", "The solution", "Where the time went"]
        self.assertEqual(view["headings"], [*parts, "Other local optima", "What holds at the solution"])
        self.assertEqual(view["drawn"], 4)

    def test_trouble_is_explained_first(self):
        for name, words in [("stopped", "not closed"), ("infeasible", "infeasible"), ("unbounded", "unbounded")]:
            self.assertEqual(self.view(name)["headings"][0], f"Why it is {words}")
        self.assertIn("still open", self.view("stopped")["text"])
        self.assertIn("budget", self.view("infeasible")["names"])

    def test_dark_mode_turns_the_page_dark(self):
        light, dark = self.views[0], self.probe("--blink-settings=preferredColorScheme=0")[0]
        for ink, paper in [light["colours"], reversed(dark["colours"])]:
            self.assertLess(brightness(ink) + 150, brightness(paper))

    def test_it_prints_on_two_sheets(self):
        self.browse("solved.html", "--print-to-pdf=solved.pdf", "--no-pdf-header-footer")
        self.assertIn(len(re.findall(rb"/Type\s*/Page\b", (self.folder / "solved.pdf").read_bytes())), [1, 2])
