"""Opens reports in headless Chromium and uses them as a reader would. Usage: test_report.py PROGRAM"""

import colorsys
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from chromium import Chromium, Colour, Point, decode_png

HOUSE = (Path(__file__).parents[2] / "fixtures" / "house.ifc").read_text()
MARKUP = '</script><img src=x onerror="window.injected=1"><!--'
# The colours of docs/report.md as hues, in degrees. Light and shade leave a hue as it is.
HUES = {"added": 164, "removed": 19, "modified": 48, "moved": 229, "ours": 202, "theirs": 41}
ROWS = "[role=option] .name"
SELECTED_ROW = "[aria-selected=true] .name"
WITHOUT_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"
COUNTING_DRAWS = """
    const { drawElements } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.drawElements = function (...values) {
        window.draws = (window.draws ?? 0) + 1;
        drawElements.apply(this, values);
    };
"""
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


def far_away(model: str) -> str:
    site = "#9001=IFCCARTESIANPOINT((712345678.9,5412345678.9,0.));\n#9002=IFCAXIS2PLACEMENT3D(#9001,$,$);\n"
    return re.sub(r"^#45=.*", site + "#45=IFCLOCALPLACEMENT($,#9002);", model, flags=re.MULTILINE)


def has_hue(colour: Colour, hue: int) -> bool:
    found, saturation, _ = colorsys.rgb_to_hsv(*colour)
    return saturation > 0.4 and abs(found * 360 - hue) < 4


class ReportTest(unittest.TestCase):
    browser: Chromium

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Chromium(1000, 600, 1 / SHRINK)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.report = self.folder / "report.html"

    def tearDown(self) -> None:
        self.assertEqual(self.browser.problems, [])
        self.assertEqual(self.browser.requests, [self.report.resolve().as_uri()])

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

    def picture(self) -> dict[Point, Colour]:
        """The view between its toolbar and its legend, once it is drawn."""
        self.browser.wait_for("document.querySelector('#view').ariaBusy === 'false'")
        view, toolbar = self.browser.bounds("#view"), self.browser.bounds("#toolbar")
        x, y = round(view["x"]), round(toolbar["bottom"])
        clip = {
            "x": x,
            "y": y,
            "width": view["width"],
            "height": view["bottom"] - 50 - y,
            "scale": 1,
        }
        rows = decode_png(self.browser.screenshot(clip=clip, optimizeForSpeed=True))
        return {
            (x + (i + 0.5) * SHRINK, y + (j + 0.5) * SHRINK): colour
            for j, row in enumerate(rows)
            for i, colour in enumerate(row)
        }

    def patches(self, *names: str) -> dict[str, Point]:
        """For each of the colours that the view shows, a point in the thick of it."""
        picture = self.picture()
        patches = {}
        for name in names:
            points = {point for point, colour in picture.items() if has_hue(colour, HUES[name])}
            inner = sorted((x, y) for x, y in points if {(x - SHRINK, y), (x + SHRINK, y)} <= points)
            if len(inner) > 10:
                patches[name] = inner[len(inner) // 2]
        return patches

    def details(self) -> str:
        return " ".join(self.browser.texts("#details")[0].split())

    def test_elements_have_their_colours_and_a_click_selects_them(self) -> None:
        self.open_revision()
        patches = self.patches("added", "removed", "moved", "modified")
        names = {"added": "Chimney", "removed": "C1", "moved": "C2", "modified": "Kitchen partition"}
        self.assertEqual(patches.keys(), names.keys())
        for status, point in patches.items():
            self.browser.click_at(point)
            self.assertEqual(self.browser.texts(SELECTED_ROW), [names[status]])
            self.assertIn(f"{names[status]} {status.capitalize()}", self.details())

    def test_views_and_the_cut_leave_out_what_is_not_theirs(self) -> None:
        self.open_revision()
        self.browser.click("#views button", "Old")
        self.assertEqual(list(self.patches("added", "removed")), ["removed"])
        self.browser.click("#views button", "New")
        self.assertEqual(list(self.patches("added", "removed")), ["added"])
        self.browser.press("3")
        self.browser.evaluate("document.querySelector('#cut').focus()")
        self.browser.press("End")
        self.assertEqual(self.browser.texts("#cut :checked"), ["Cut at Ground floor"])
        self.assertEqual(list(self.patches("added", "removed")), ["removed"])

    def test_filters_narrow_the_list_and_the_view(self) -> None:
        self.open_revision()
        self.assertEqual(self.browser.texts(ROWS), ["C1", "C2", "Kitchen partition", "Chimney"])
        self.assertEqual(self.browser.texts("#list .storey"), ["Ground floor", "Upper floor"])
        self.assertRegex(self.browser.texts("#similarity")[0], r"^9\d\.\d% similar$")
        self.browser.click("#statuses button", "removed")
        self.assertEqual(self.browser.texts(ROWS), ["C2", "Kitchen partition", "Chimney"])
        self.assertEqual(list(self.patches("added", "removed")), ["added"])
        self.browser.press("/")
        self.browser.call("Input.insertText", text="firerat")
        self.assertEqual(self.browser.texts(ROWS), ["Kitchen partition"])

    def test_choosing_in_the_list_selects_in_the_view(self) -> None:
        self.open_revision()
        before = self.picture()
        self.browser.click("[role=option]", "Kitchen partition")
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
        lines = [colour for colour in near.values() if max(colour) < 185 and max(colour) - min(colour) < 10]
        print(len(lines))
        self.assertGreater(len(lines), 500)
        unlike = sum(abs(sum(near[point]) - sum(far[point])) > 30 for point in near)
        self.assertLess(unlike, len(near) / 500)

    def test_the_list_works_without_webgl_and_text_stays_text(self) -> None:
        new = replaced(HOUSE, "'North wall'", f"'{MARKUP}'")
        self.open_diff(
            HOUSE, replaced(new, "#413=IFCEXTRUDEDAREASOLID", "#413=IFCUNHEARDOFSOLID"), WITHOUT_WEBGL
        )
        self.browser.wait_for("document.querySelector('#notice').innerText.includes('WebGL')")
        self.assertEqual(self.browser.texts(ROWS), ["C1", MARKUP])
        self.assertEqual(self.browser.texts("#row-0 .tag"), ["not meshed"])
        self.browser.click("#row-1")
        self.assertIn("North wall", self.details())
        self.assertIs(self.browser.evaluate("'injected' in window || document.images.length > 0"), False)

    def test_each_file_of_a_diff_has_its_own_list_and_view(self) -> None:
        self.new_repository()
        self.commit({"a.ifc": without(HOUSE, "Chimney"), "b.ifc": HOUSE})
        self.commit({"a.ifc": HOUSE, "b.ifc": without(HOUSE, "C1")})
        self.shell("git ifc diff --html report.html HEAD~ HEAD")
        self.browser.open(self.report)
        self.assertEqual(self.browser.texts(ROWS), ["Chimney"])
        self.browser.evaluate("document.querySelector('#files').focus()")
        self.browser.press("ArrowDown")
        self.assertEqual(self.browser.texts(ROWS), ["C1"])
        self.assertEqual(list(self.patches("added", "removed")), ["removed"])

    def test_the_command_of_a_conflict_page_applies_the_choices(self) -> None:
        def side(x: int, name: str) -> dict[str, str]:
            model = replaced(HOUSE, "(6100.,-1800.,0.)", f"({x}.,-1800.,0.)")
            return {"Ann's house.ifc": replaced(model, "'North wall'", f"'{name}'")}

        self.new_repository()
        self.commit({"Ann's house.ifc": HOUSE})
        self.shell("git switch --quiet --create other")
        self.commit(side(8000, "Their wall"))
        self.shell("git switch --quiet main")
        self.commit(side(7000, "Our wall"))
        self.shell("! git merge other && git ifc resolve --html report.html")
        self.browser.open(self.report)
        self.assertEqual(list(self.patches("ours", "theirs")), ["ours", "theirs"])
        self.browser.click("#choices button", "theirs")
        self.browser.click("[role=option]", "wall")
        self.assertRegex(self.details(), "Base .?North wall.? Ours .?Our wall.? Theirs .?Their wall")
        self.browser.click("#choices button", "ours")

        self.shell(self.browser.texts("#command")[0])
        self.assertEqual(self.shell("git ls-files --unmerged"), "")
        merged = (self.folder / "Ann's house.ifc").read_text()
        self.assertIn("'Our wall'", merged)
        self.assertIn("(8000.,-1800.,0.)", merged)


if __name__ == "__main__":
    os.environ["PATH"] = f"{Path(sys.argv.pop(1)).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    os.environ.update(GIT_CONFIG_GLOBAL=os.devnull, GIT_CONFIG_NOSYSTEM="1")
    unittest.main()
