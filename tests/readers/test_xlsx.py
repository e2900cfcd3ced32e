"""Reads the spreadsheet with openpyxl and LibreOffice."""

import csv
import json
import shutil
from typing import Any

import openpyxl
from scratch import HOUSE, SHORTER_POST, ScratchTest, edited, renamed

AREA = ("#461=IFCQUANTITYAREA('NetFloorArea',$,$,33.28,$)", "#461=IFCQUANTITYAREA('NetFloorArea',$,$,33.1,$)")
# Names that a spreadsheet would take for a formula, a number, a date or an escape, by what they replace.
NAMES = {
    "North wall": "=1+1",
    "South wall": "@SUM(A1)",
    "East wall": "-2+3",
    "West wall": "007",
    "Chimney": "2024-01-02",
    "Kitchen": ' <a> & "b" ',
    "Studio": "a_x0041_b",
}


class SpreadsheetTest(ScratchTest):
    def book(self, options: str = "") -> Any:
        self.shell(f"git ifc diff --xlsx out.xlsx {options} old.ifc new.ifc")
        return openpyxl.load_workbook(self.folder / "out.xlsx")

    def rows(self, sheet: str, options: str = "") -> list[dict[str, Any]]:
        headings, *rows = self.book(options)[sheet].values
        return [dict(zip(headings, row, strict=True)) for row in rows]

    def values(self, row: dict[str, Any]) -> list[object]:
        return [row[heading] for heading in ("Old", "New", "Difference", "Unit")]

    def test_each_sheet_has_a_frozen_header_with_filters(self) -> None:
        self.write_pair(HOUSE, edited(AREA))
        book = self.book()
        self.assertEqual(book.sheetnames, ["Changes", "Totals"])
        for sheet in book:
            self.assertEqual(sheet.freeze_panes, "A2")
            self.assertEqual(sheet.auto_filter.ref, sheet.dimensions)

    def test_numbers_are_numbers_and_numerals_in_text_are_not(self) -> None:
        rating = next(line for line in HOUSE.splitlines() if line.startswith("#262="))
        self.write_pair(HOUSE, edited(AREA, SHORTER_POST, (rating, rating.replace("'30'", "'60'"))))
        rows = {row["Field"]: row for row in self.rows("Changes")}
        self.assertEqual(
            self.values(rows["Qto_SpaceBaseQuantities.NetFloorArea"]), [33.28, 33.1, -0.18, "m²"]
        )
        self.assertEqual(self.values(rows["Body: Depth"]), [2800, 2150.5, -649.5, "mm"])
        self.assertEqual(self.values(rows["Pset_WallCommon.FireRating"]), ["30", "60", None, None])
        self.assertEqual(rows["Body: Depth"]["GlobalId"], "0knYmVzHyg20jmlhhvfBry")

    def test_a_layer_set_has_one_row_that_says_what_uses_it(self) -> None:
        self.write_pair(HOUSE, edited(("#68=IFCMATERIALLAYER(#67,25.", "#68=IFCMATERIALLAYER(#67,30.")))
        (row,) = self.rows("Changes")
        self.assertEqual(self.values(row), [25, 30, 5, "mm"])
        self.assertEqual(row["Used by"], "2 walls and 1 wall type")

    def test_totals_sum_both_models(self) -> None:
        self.write_pair(HOUSE, edited(AREA))
        totals = {(row["By"], row["Name"], row["Quantity"]): self.values(row) for row in self.rows("Totals")}
        self.assertEqual(totals["class", "IfcSpace", "NetFloorArea"], [106.24, 106.06, -0.18, "m²"])
        self.assertEqual(totals["class", "IfcColumn", "Count"], [2, 2, 0, None])

    def test_model_text_is_never_a_formula(self) -> None:
        self.write_pair(HOUSE, edited(*(renamed(*pair) for pair in NAMES.items())))
        cells = [cell for row in self.book()["Changes"] for cell in row]
        self.assertEqual({cell.data_type for cell in cells}, {"s", "n"})
        self.assertEqual({row["Old"]: row["New"] for row in self.rows("Changes")}, NAMES)

    def test_libreoffice_shows_the_same_cells(self) -> None:
        if not shutil.which("soffice"):
            self.skipTest("LibreOffice is not installed")
        self.write_pair(HOUSE, edited(AREA, *(renamed(*pair) for pair in NAMES.items())))
        expected = [
            ["" if value is None else str(value) for value in row] for row in self.book()["Changes"].values
        ]
        self.shell("soffice --headless --convert-to 'csv:Text - txt - csv (StarCalc):44,34,76' out.xlsx")
        with (self.folder / "out.csv").open(encoding="utf-8", newline="") as converted:
            self.assertEqual(list(csv.reader(converted)), expected)

    def test_the_villa_has_a_row_for_each_value_in_its_json(self) -> None:
        self.write_corpus_pair("villa/3R.ifc", "villa/3A.ifc")
        changes = json.loads(self.shell("git ifc diff --json old.ifc new.ifc"))["changes"]
        expected = [change["guid"] or "" for change in changes for _ in change["details"] or [None]]
        self.assertCountEqual([row["GlobalId"] or "" for row in self.rows("Changes", "--all")], expected)
