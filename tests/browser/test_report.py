"""Opens reports in Chromium and Firefox, and uses them as a reader would.

Usage: test_report.py PROGRAM [TEST...]
"""

import colorsys
import io
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from browser import Browser, Point
from chromium import Chromium
from firefox import Firefox
from PIL import Image

Colour = tuple[int, int, int]

HOUSE = (Path(__file__).parents[2] / "fixtures" / "house.ifc").read_text()
MARKUP = '</script><img src=x onerror="window.injected=1"><!--'
# The colours of docs/report.md as hues, in degrees. Light and shade leave a hue as it is.
HUES = {
    "added": 164,
    "removed": 19,
    "reshaped": 48,
    "data": 305,
    "moved": 229,
    "ours": 202,
    "theirs": 41,
    "both sides": 270,
}
ROWS = "[role=treeitem] .name"
SELECTED_ROW = "[aria-selected=true] .name"
WITHOUT_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"
COUNTING_DRAWS = """
    const { drawElements } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.drawElements = function (...values) {
        window.draws = (window.draws ?? 0) + 1;
        drawElements.apply(this, values);
    };
"""
DESKTOP, PHONE = (1000, 640), (360, 720)
SHRINK = 2  # CSS pixels to a screen pixel: WebGL in software takes its time over each


def replaced(model: str, old: str, new: str) -> str:
    assert model.count(old) == 1, old
    return model.replace(old, new)


def without(model: str, name: str) -> str:
    """Deletes an element, and the relationships that are left empty."""
    (number,) = re.findall(rf"^(#\d+)=.*'{name}'", model, re.MULTILINE)
    model = re.sub(rf"^({number}=|.*\({number}\)).*\n", "", model, flags=re.MULTILINE)
    return re.sub(rf",{number}\b|{number},", "", model)


def revised(model: str) -> str:
    model = without(model, "C1")
    model = replaced(model, "(6100.,-1800.,0.)", "(8000.,-1800.,0.)")
    return re.sub(r"^(#262=.*)'30'", r"\1'60'", model, flags=re.MULTILINE)


def with_depth(model: str, solid: str, depth: int) -> str:
    return re.sub(rf"^({solid}=.*,)[\d.]+\);", rf"\g<1>{depth}.);", model, flags=re.MULTILINE)


def far_away(model: str) -> str:
    site = "#9001=IFCCARTESIANPOINT((712345678.9,5412345678.9,0.));\n#9002=IFCAXIS2PLACEMENT3D(#9001,$,$);\n"
    return re.sub(r"^#45=.*", site + "#45=IFCLOCALPLACEMENT($,#9002);", model, flags=re.MULTILINE)


def has_hue(colour: Colour, hue: int) -> bool:
    found, saturation, _ = colorsys.rgb_to_hsv(*colour)
    return saturation > (0.15 if hue == HUES["both sides"] else 0.25) and abs(found * 360 - hue) < 4


class InChromium(unittest.TestCase):
    kind: type[Chromium | Firefox] = Chromium
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = cls.kind(*DESKTOP, 1 / SHRINK)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.report = self.folder / "report.html"

    def tearDown(self) -> None:
        self.assertEqual(self.browser.problems, [])
        self.assertLessEqual(set(self.browser.requests), {self.report.resolve().as_uri()})

    def shell(self, command: str) -> str:
        done = subprocess.run(command, shell=True, cwd=self.folder, text=True, capture_output=True)
        self.assertEqual(done.returncode, 0, f"{command}: {done.stderr}")
        return done.stdout

    def commit(self, models: dict[str, str]) -> None:
        for name, model in models.items():
            (self.folder / name).write_text(model)
        self.shell("git add --all && git commit --quiet --message Edit")

    def new_repository(self) -> None:
        self.shell("git init --quiet --initial-branch=main && git ifc install --no-hook")
        self.shell("git config user.name Architect && git config user.email architect@example.invalid")

    def open_diff(self, old: str, new: str, prelude: str = "") -> None:
        (self.folder / "old.ifc").write_text(old)
        (self.folder / "new.ifc").write_text(new)
        self.shell("git ifc diff --html report.html old.ifc new.ifc")
        self.browser.open(self.report, prelude)

    def open_revision(self, prelude: str = "") -> None:
        self.open_diff(without(HOUSE, "Chimney"), revised(HOUSE), prelude)

    def open_conflicts(self, ours: str, theirs: str, name: str = "house.ifc", prelude: str = "") -> None:
        self.new_repository()
        self.commit({name: HOUSE})
        self.shell("git switch --quiet --create other")
        self.commit({name: theirs})
        self.shell("git switch --quiet main")
        self.commit({name: ours})
        self.shell("! git merge other && git ifc resolve --html report.html")
        self.browser.open(self.report, prelude)

    def picture(self) -> dict[Point, Colour]:
        """The view above its legend, once it is drawn."""
        self.browser.wait_for("document.querySelector('#view').ariaBusy === 'false'")
        view = {side: round(at / SHRINK) for side, at in self.browser.bounds("#view").items()}
        image = Image.open(io.BytesIO(self.browser.screenshot())).convert("RGB")
        pixels, width = image.tobytes(), image.width
        return {
            ((x + 0.5) * SHRINK, (y + 0.5) * SHRINK): (pixels[at], pixels[at + 1], pixels[at + 2])
            for y in range(view["top"] + 1, view["bottom"] - 50 // SHRINK)
            for x in range(view["left"] + 1, view["right"] - 1)
            for at in [3 * (y * width + x)]
        }

    def lines(self) -> int:
        """How many pixels the edges of the unchanged building take."""
        return sum(max(colour) < 185 and max(colour) - min(colour) < 16 for colour in self.picture().values())

    def patches(self, *names: str) -> dict[str, Point]:
        """For each of the colours that the view shows, a point in the thick of it."""
        picture = self.picture()
        patches = {}
        for name in names:
            points = {point for point, colour in picture.items() if has_hue(colour, HUES[name])}
            inner = sorted((x, y) for x, y in points if {(x, y - SHRINK), (x, y + SHRINK)} <= points)
            if len(inner) > 10:
                patches[name] = inner[len(inner) // 2]
        return patches

    def details(self) -> str:
        return " ".join(self.browser.texts("#details")[0].split())

    def test_elements_have_their_colours_and_a_click_selects_them(self) -> None:
        self.open_revision()
        patches = self.patches("added", "removed", "moved", "data")
        names = {"added": "Chimney", "removed": "C1", "moved": "C2", "data": "Kitchen partition"}
        self.assertEqual(patches.keys(), names.keys())
        for status, point in patches.items():
            self.browser.click_at(point)
            self.assertEqual(self.browser.texts(SELECTED_ROW), [names[status]])
            self.assertRegex(self.details(), f"{names[status]} .* {status.capitalize()}")

    def test_views_and_the_cut_leave_out_what_is_not_theirs(self) -> None:
        self.open_revision()
        self.browser.click("#views button", "Old")
        self.assertEqual(list(self.patches("added", "removed")), ["removed"])
        self.browser.click("#views button", "New")
        self.assertEqual(list(self.patches("added", "removed")), ["added"])
        self.browser.press("3", "b")
        self.browser.focus("#cut")
        self.browser.press("End")
        self.assertEqual(self.browser.texts("#cut :checked"), ["Cut at Ground floor"])
        self.assertEqual(list(self.patches("added", "removed")), ["removed"])

    def test_filters_narrow_the_list_and_the_view(self) -> None:
        self.open_revision()
        self.assertEqual(self.browser.texts(ROWS), ["C1", "C2", "Kitchen partition", "Chimney"])
        self.assertEqual(self.browser.texts("#list .heading p"), ["Ground floor", "Upper floor"])
        self.browser.click("#statuses button", "removed")
        self.assertEqual(self.browser.texts(ROWS), ["C2", "Kitchen partition", "Chimney"])
        self.assertEqual(list(self.patches("added", "removed")), ["added"])
        self.browser.press("/", *"firerat")
        self.assertEqual(self.browser.texts(ROWS), ["Kitchen partition"])

    def test_choosing_in_the_list_selects_in_the_view(self) -> None:
        self.open_revision()
        before = self.picture()
        self.browser.click("[role=treeitem]", "Kitchen partition")
        self.assertRegex(self.details(), r'Pset_WallCommon.FireRating Old "?30"? New "?60"?')
        ink = [sum(max(colour) < 100 for colour in picture.values()) for picture in (before, self.picture())]
        self.assertGreater(ink[1], ink[0] + 50, "the selection has no outline")

    def test_the_keyboard_reaches_the_list_and_the_view(self) -> None:
        self.open_revision(COUNTING_DRAWS)
        before = self.patches("removed")
        self.browser.evaluate("window.draws = 0; document.querySelector('#view').focus()")
        self.browser.press("ArrowLeft")
        self.assertNotEqual(self.patches("removed"), before)
        self.assertIn(self.browser.evaluate("draws"), range(1, 11), "a draft and a still of 30 objects")
        self.browser.press("/", "ArrowDown", "ArrowDown")
        self.assertEqual(self.browser.texts(SELECTED_ROW), ["C2"])
        self.browser.press("Escape")
        self.assertEqual(self.browser.texts(SELECTED_ROW), [])

    def test_the_building_has_its_lines_and_looks_the_same_far_off(self) -> None:
        self.open_revision()
        near = self.picture()
        self.open_diff(far_away(without(HOUSE, "Chimney")), far_away(revised(HOUSE)))
        far = self.picture()
        self.assertGreater(self.lines(), 300)
        unlike = sum(abs(sum(near[point]) - sum(far[point])) > 30 for point in near)
        self.assertLess(unlike, len(near) / 500)

    def test_the_list_works_without_webgl_and_text_stays_text(self) -> None:
        new = replaced(HOUSE, "'North wall'", f"'{MARKUP}'")
        self.open_diff(
            HOUSE, replaced(new, "#413=IFCEXTRUDEDAREASOLID", "#413=IFCUNHEARDOFSOLID"), WITHOUT_WEBGL
        )
        self.browser.wait_for("document.querySelector('#notice').innerText.includes('WebGL')")
        self.assertEqual(self.browser.texts(ROWS), ["C1", MARKUP])
        self.assertEqual(self.browser.texts("#row-1 .tag"), ["not fully drawn"])
        self.browser.click("#row-2")
        self.assertIn("North wall", self.details())
        self.assertIs(self.browser.evaluate("'injected' in window || document.images.length > 0"), False)

    def test_each_file_of_a_diff_has_its_own_list_and_view(self) -> None:
        self.new_repository()
        self.commit({"a.ifc": without(HOUSE, "Chimney"), "b.ifc": HOUSE})
        self.commit({"a.ifc": HOUSE, "b.ifc": without(HOUSE, "C1")})
        self.shell("git ifc diff --html report.html HEAD~ HEAD")
        self.browser.open(self.report)
        self.assertEqual(self.browser.texts(ROWS), ["Chimney"])
        self.browser.focus("#files")
        self.browser.press("ArrowDown")
        self.assertEqual(self.browser.texts(ROWS), ["C1"])
        self.assertEqual(list(self.patches("added", "removed")), ["removed"])

    def test_a_new_shape_has_a_colour_and_a_filter_of_its_own(self) -> None:
        self.open_diff(HOUSE, with_depth(replaced(HOUSE, "'Chimney'", "'Flue'"), "#413", 2000))
        self.assertEqual(list(self.patches("reshaped", "data", "moved")), ["reshaped", "data"])
        self.browser.click("#statuses button", "1 reshaped")
        self.assertEqual(list(self.patches("reshaped", "data")), ["data"])
        self.assertEqual(self.browser.texts("#legend li"), ["i\nData only"])

    def test_equal_changes_share_a_row_that_unfolds(self) -> None:
        self.open_diff(HOUSE, re.sub(r"('W[123]'),\$", r"\1,'Oak'", HOUSE), WITHOUT_WEBGL)
        (entry,) = self.browser.texts(ROWS)
        self.assertRegex(entry, '^3 . IfcWindow "W1", "W2"')
        self.assertEqual(self.browser.texts("#figures span")[0], "3 changes in 1 entry")
        self.browser.click(".entry .caret")
        self.assertEqual(self.browser.texts(ROWS), [entry, "W1", "W2", "W3"])
        self.browser.click(".heading")
        self.assertEqual(self.browser.texts(ROWS), [])

    def test_hiding_and_isolating_can_be_undone(self) -> None:
        self.open_revision()
        self.browser.click(ROWS, "Chimney")
        self.browser.click("#tools button", "Hide")
        self.assertEqual(list(self.patches("added", "removed")), ["removed"])
        self.browser.click("#show-all")
        self.browser.click(ROWS, "Chimney")
        self.browser.click("#tools button", "Isolate")
        self.browser.press("Escape", "f")
        self.assertEqual(list(self.patches("added", "removed")), ["added"])
        self.browser.press("a", "f")
        self.assertEqual(list(self.patches("added", "removed")), ["added", "removed"])

    def test_the_section_box_cuts_off_what_is_outside(self) -> None:
        self.open_revision()
        self.browser.click("#cutting")
        self.browser.focus("#side-1-2")
        self.browser.evaluate("document.activeElement.value = 0.25")
        self.browser.press("ArrowLeft")
        self.assertEqual(list(self.patches("added", "removed")), ["removed"])
        self.browser.click(ROWS, "Chimney")
        self.browser.press("x")
        self.assertEqual(list(self.patches("added", "removed")), ["added"])

    def test_side_by_side_has_old_on_the_left_and_new_on_the_right(self) -> None:
        self.open_revision()
        self.browser.click("#views button", "Side by side")
        self.browser.press("c")
        patches, view = self.patches("added", "removed"), self.browser.bounds("#view")
        self.assertLess(patches["removed"][0], view["x"] + view["width"] / 2)
        self.assertGreater(patches["added"][0], view["x"] + view["width"] / 2)
        for status, name in (("removed", "C1"), ("added", "Chimney")):
            self.browser.click_at(patches[status])
            self.assertEqual(self.browser.texts(SELECTED_ROW), [name])

    def test_help_explains_each_colour_and_figure(self) -> None:
        self.open_revision(WITHOUT_WEBGL)
        self.browser.click("#ask")
        self.assertEqual(self.browser.texts("#help-figures dt"), self.browser.texts("#figures span"))
        self.assertRegex(self.browser.texts("#help-colours")[0], "(?s)Reshaped.*Its shape changed.*Data only")

    def test_a_phone_shows_the_view_and_the_list_or_the_selection(self) -> None:
        self.browser.resize(*PHONE, 1 / SHRINK)
        self.addCleanup(self.browser.resize, *DESKTOP, 1 / SHRINK)
        self.open_revision()
        self.assertEqual(list(self.patches("added")), ["added"])
        self.browser.click(ROWS, "C2")
        self.assertIn("moved", self.details())
        for selector in ("#view", "#ask", "#cutting", "#steps", "#tools"):
            bounds = self.browser.bounds(selector)
            self.assertTrue(0 <= bounds["left"] < bounds["right"] <= PHONE[0], selector)
            self.assertTrue(0 <= bounds["top"] < bounds["bottom"] <= PHONE[1], selector)
        self.browser.click("#steps :last-child")
        self.assertGreater(self.browser.bounds("#list")["height"], 120)

    def test_the_command_of_a_conflict_page_applies_the_choices(self) -> None:
        def side(x: int, name: str) -> str:
            return replaced(replaced(HOUSE, "(6100.,-1800.,0.)", f"({x}.,-1800.,0.)"), "North wall", name)

        self.open_conflicts(side(7000, "Our wall"), side(8000, "Their wall"), "Ann's house.ifc")
        self.assertEqual(list(self.patches("ours", "theirs")), ["ours", "theirs"])
        self.browser.click("#bulk button", "theirs")
        self.assertIn("--take 1-2=theirs", self.browser.texts("#command")[0])
        self.browser.click(ROWS, "wall")
        self.assertRegex(self.details(), "Base .?North wall.? Ours .?Our wall.? Theirs .?Their wall")
        self.assertRegex(self.details(), r"Commit Ours \w{7} by Architect")
        self.browser.click("#choices button", "ours")

        self.shell(self.browser.texts("#command")[0])
        self.assertEqual(self.shell("git ls-files --unmerged"), "")
        merged = (self.folder / "Ann's house.ifc").read_text()
        self.assertIn("'Our wall'", merged)
        self.assertIn("(8000.,-1800.,0.)", merged)

    def test_a_conflict_colours_only_where_the_sides_differ(self) -> None:
        self.open_conflicts(with_depth(HOUSE, "#413", 1000), with_depth(HOUSE, "#413", 2200))
        self.browser.press("z")
        patches = self.patches("theirs", "both sides")
        self.assertLess(patches["theirs"][1], patches["both sides"][1], "only theirs has the upper part")
        self.assertEqual(self.browser.texts("#choices button"), ["Keep ours", "Keep theirs"])

    def test_both_is_offered_where_there_is_room_for_both(self) -> None:
        ours, theirs = (re.sub(r"(#33=\w+\([^,]*,)[^,]*", rf"\1'{code}'", HOUSE) for code in ("27.1", "27.2"))
        self.open_conflicts(ours, theirs, prelude=WITHOUT_WEBGL)
        self.browser.click("#choices button", "both")
        self.shell(self.browser.texts("#command")[0])
        self.assertEqual(
            set(re.findall(r"'(27\.[12])'", (self.folder / "house.ifc").read_text())), {"27.1", "27.2"}
        )


class InFirefox(InChromium):
    kind = Firefox


if __name__ == "__main__":
    os.environ["PATH"] = f"{Path(sys.argv.pop(1)).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    os.environ.update(GIT_CONFIG_GLOBAL=os.devnull, GIT_CONFIG_NOSYSTEM="1")
    unittest.main()
