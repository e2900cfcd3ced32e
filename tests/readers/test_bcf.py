"""Reads BCF with bcf-client, holds it to buildingSMART's schemas, and looks through each camera."""

import io
import os
import re
import zipfile
from pathlib import Path
from typing import Any

import bcf.bcfxml
import numpy as np
from lxml import etree
from PIL import Image
from scratch import CORPUS, HOUSE, SHORTER_POST, ScratchTest, edited, moved_post, renamed
from sight import Camera, Model

SCHEMAS = Path(os.environ.get("GIT_IFC_BCF_SCHEMAS", CORPUS.parent / "schemas/bcf-2.1"))
SCHEMA_BY_SUFFIX = {".version": "version.xsd", ".bcf": "markup.xsd", ".bcfv": "visinfo.xsd"}
C1, C2, PARTITION = "0knYmVzHyg20jmlhhvfBry", "0Bt0KZl7Y7BDZX5Kcq2PVD", "3UBen9sSmHO33BevRniLn8"
# Outside, indoors, a room, several alike, and what has no body.
REVISED = edited(
    SHORTER_POST,
    moved_post(8000),
    renamed("Kitchen partition", "Screen <1> & 2 \\X\\1B"),
    renamed("Studio", "Study"),
    ("'Post 200',$", "'Post 200','Oak'"),
    *((f"'W{number}',$", f"'W{number}','Triple glazing'") for number in (1, 2, 3)),
)
SITE = "#9001=IFCCARTESIANPOINT((712345678.9,5412345678.9,0.));\n#9002=IFCAXIS2PLACEMENT3D(#9001,$,#9003);\n"


def far_away(model: str) -> str:
    lines = f"{SITE}#9003=IFCDIRECTION((0.6,0.8,0.));\n#45=IFCLOCALPLACEMENT($,#9002);"
    return re.sub(r"^#45=.*", lines, model, flags=re.MULTILINE)


def guids(components: Any) -> list[str]:
    return [component.ifc_guid for component in components.component] if components else []


class Topic:
    def __init__(self, handler: Any) -> None:
        (viewpoint,) = handler.viewpoints.values()
        components = viewpoint.visualization_info.components
        self.about = handler.topic
        self.camera = Camera(viewpoint.visualization_info.perspective_camera)
        self.snapshot = Image.open(io.BytesIO(viewpoint.snapshot))
        self.selected = guids(components.selection)
        self.hidden = guids(components.visibility.exceptions)
        colours = components.coloring.color if components.coloring else []
        self.colours = {guid: colour.color for colour in colours for guid in guids(colour)}

    def is_coloured_at(self, place: Any) -> bool:
        width, height = self.snapshot.size
        pixel = self.snapshot.getpixel(
            (int((width + place[0] * height) / 2), int((1 - place[1]) * height / 2))
        )
        return bool(max(pixel) - min(pixel) > 25)


class BcfTest(ScratchTest):
    def read(self) -> list[Topic]:
        archive = bcf.bcfxml.load(self.folder / "out.bcf")
        self.addCleanup(archive.close)
        self.assertEqual(archive.version.version_id, "2.1")
        return sorted(map(Topic, archive.topics.values()), key=lambda topic: topic.about.index)

    def topics_of_diff(self) -> list[Topic]:
        self.shell("git ifc diff --bcf out.bcf old.ifc new.ifc")
        return self.read()

    def topics_of_conflicts(self) -> list[Topic]:
        def commit(model: str) -> None:
            (self.folder / "house.ifc").write_text(model)
            self.shell("git add house.ifc && git commit --message Edit")

        self.shell("git init --initial-branch=main && git ifc install --no-hook")
        self.shell("git config user.name Architect && git config user.email architect@example.invalid")
        commit(HOUSE)
        self.shell("git switch --create other")
        commit(edited(moved_post(8000), renamed("Kitchen partition", "Their screen")))
        self.shell("git switch main")
        commit(edited(moved_post(7000), renamed("Kitchen partition", "Our screen")))
        self.shell("! git merge other && git ifc resolve --bcf out.bcf && git show main:house.ifc >new.ifc")
        return self.read()

    def assert_valid(self) -> None:
        if not SCHEMAS.is_dir():
            self.skipTest("buildingSMART's schemas are not here; set GIT_IFC_BCF_SCHEMAS")
        schemas = {suffix: etree.XMLSchema(file=SCHEMAS / name) for suffix, name in SCHEMA_BY_SUFFIX.items()}
        with zipfile.ZipFile(self.folder / "out.bcf") as archive:
            names = [name for name in archive.namelist() if not name.endswith(".png")]
            self.assertEqual({Path(name).suffix for name in names}, schemas.keys())
            for name in names:
                schemas[Path(name).suffix].assertValid(etree.fromstring(archive.read(name)))

    def assert_cameras_see(self, topics: list[Topic], name: str = "new.ifc") -> int:
        """As a tool would show each topic with this model open. Returns how many have something to see."""
        model, count = Model(self.folder / name), 0
        for topic in topics:
            selected = set(topic.selected) & model.bodies.keys()
            if not selected:
                continue
            count += 1
            with self.subTest(topic.about.title):
                targets = np.concatenate(
                    [model.bodies[guid] for guid in sorted(selected - model.voids or selected)]
                )
                others = model.bodies.keys() - selected - model.voids - set(topic.hidden)
                obstacles = np.concatenate([np.empty((0, 3, 3)), *(model.bodies[guid] for guid in others)])
                places = topic.camera.project(targets)
                self.assertLess(abs(places).max(), 1, "not all of it is in the picture")
                self.assertGreater(np.ptp(places, axis=0).max(), 0.2, "it is a speck")
                seen, share = topic.camera.visible(targets, obstacles)
                self.assertGreater(share, 0.5, "too much is in the way")
                coloured = [topic.is_coloured_at(place) for place in topic.camera.project(seen)]
                self.assertGreater(np.mean(coloured), 0.8, "the snapshot is not what the camera sees")
        return count

    def test_each_entry_is_a_topic_with_its_objects_selected_and_coloured(self) -> None:
        self.write_pair(HOUSE, REVISED)
        topics = self.topics_of_diff()
        alone = {topic.selected[0]: topic for topic in topics if len(topic.selected) == 1}
        self.assertEqual(len(topics), 6)
        self.assertEqual(
            [alone[guid].colours[guid] for guid in (C1, C2, PARTITION)], ["FFD21F", "3A58E0", "D870D0"]
        )
        self.assertIn("Screen <1> & 2 \\x1b", alone[PARTITION].about.title)
        self.assertIn("2800 mm -> 2150.5 mm", alone[C1].about.description)
        for word, count in (("3 x IfcWindow", 3), ("Post 200", 1 + 2)):
            self.assertEqual([len(topic.selected) for topic in topics if word in topic.about.title], [count])

    def test_each_camera_sees_its_objects(self) -> None:
        self.write_pair(HOUSE, REVISED)
        self.assertEqual(self.assert_cameras_see(self.topics_of_diff()), 6)

    def test_cameras_follow_a_turned_building_far_from_the_origin(self) -> None:
        self.write_pair(far_away(HOUSE), far_away(REVISED))
        self.assertEqual(self.assert_cameras_see(self.topics_of_diff()), 6)

    def test_a_removed_object_is_seen_in_the_old_model(self) -> None:
        without_post = re.sub(r",#420\b|#420,", "", re.sub(r"(?m)^(#420=|.*\(#420\)).*\n", "", HOUSE))
        self.write_pair(HOUSE, without_post)
        (topic,) = self.topics_of_diff()
        self.assertEqual(topic.colours, {C1: "D54400"})
        self.assertEqual(self.assert_cameras_see([topic], "old.ifc"), 1)

    def test_each_conflict_is_a_topic(self) -> None:
        topics = self.topics_of_conflicts()
        by_guid = {guid: topic.about for topic in topics for guid in topic.selected}
        self.assertEqual(by_guid.keys(), {C2, PARTITION})
        self.assertRegex(by_guid[PARTITION].description, r'ours: "Our screen"\n +theirs: "Their screen"')
        self.assertEqual(by_guid[C2].creation_author, "architect@example.invalid")
        self.assertEqual(self.assert_cameras_see(topics), 2)

    def test_the_xml_of_a_diff_is_valid(self) -> None:
        self.write_pair(HOUSE.replace(C1, "no GlobalId"), REVISED)
        self.topics_of_diff()
        self.assert_valid()

    def test_the_xml_of_conflicts_is_valid(self) -> None:
        self.topics_of_conflicts()
        self.assert_valid()

    def test_exports_of_two_programs(self) -> None:
        self.write_corpus_pair("villa/3R.ifc", "villa/3A.ifc")
        self.assertGreater(self.assert_cameras_see(self.topics_of_diff()), 10)
        self.assert_valid()

    def test_a_wall_that_moves_between_rooms(self) -> None:
        self.write_corpus_pair("revit-house/base.ifc", "revit-house/move-wall-with-two-doors.ifc")
        self.assertGreater(self.assert_cameras_see(self.topics_of_diff()), 0)
