"""Drives Firefox through WebDriver BiDi. It has no WebGL when headless, so it gets an X server of its own."""

import base64
import json
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

import websocket
from browser import PATIENCE, Browser, Message, Point, find_program

PREFERENCES = {
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "webgl.force-enabled": True,
    "dom.ipc.processPrelaunch.enabled": False,
}
# WebDriver's characters for the keys that have none.
KEYS = {
    "Tab": "\ue004",
    "Enter": "\ue007",
    "Escape": "\ue00c",
    "End": "\ue010",
    "Home": "\ue011",
    "ArrowLeft": "\ue012",
    "ArrowUp": "\ue013",
    "ArrowRight": "\ue014",
    "ArrowDown": "\ue015",
}


class Firefox(Browser):
    def __init__(self, width: int, height: int, density: float = 1) -> None:
        super().__init__()
        program = find_program("FIREFOX", "firefox", "firefox-esr")
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        settings = (
            f"user_pref({json.dumps(key)}, {json.dumps(value)});\n" for key, value in PREFERENCES.items()
        )
        Path(self.profile.name, "user.js").write_text("".join(settings))

        # The X server takes a free display, prints its number, and ends with its last client.
        server = [
            find_program("XVFB", "Xvfb"),
            "-displayfd",
            "1",
            "-terminate",
            "-screen",
            "0",
            "1600x1100x24",
        ]
        self.server = subprocess.Popen(server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        assert self.server.stdout
        with self.server.stdout, Path(self.profile.name, "log").open("w") as log:
            self.process = subprocess.Popen(
                [program, "--no-remote", "--profile", self.profile.name, "--remote-debugging-port", "0"],
                env={
                    "PATH": os.environ["PATH"],
                    "HOME": self.profile.name,
                    "DISPLAY": f":{self.server.stdout.readline().strip()}",
                },
                stdout=log,
                stderr=log,
            )
        self.socket = websocket.create_connection(
            f"{self.address()}/session", PATIENCE, suppress_origin=True, http_no_proxy=["127.0.0.1"]
        )
        self.call("session.new", capabilities={})
        self.tab = self.call("browsingContext.getTree")["contexts"][0]["context"]
        self.call(
            "session.subscribe", events=["log.entryAdded", "network.beforeRequestSent"], contexts=[self.tab]
        )
        self.resize(width, height, density)

    def address(self) -> str:
        """Waits until Firefox says where it listens."""
        deadline = time.monotonic() + PATIENCE
        log = Path(self.profile.name, "log")
        while not (found := re.search(r"listening on (ws://\S+)\n", log.read_text())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                self.server.terminate()
                raise RuntimeError(f"Firefox has not started: {log.read_text()}")
            time.sleep(0.1)
        return found[1]

    def close(self) -> None:
        self.socket.close()
        for process in (self.process, self.server):
            process.terminate()
            process.wait(PATIENCE)
        self.profile.cleanup()

    def resize(self, width: int, height: int, density: float = 1) -> None:
        viewport = {"width": width, "height": height}
        self.call(
            "browsingContext.setViewport", context=self.tab, viewport=viewport, devicePixelRatio=density
        )

    def send(self, message: Message) -> None:
        self.socket.send(json.dumps(message))

    def receive(self) -> Message:
        message: Message = json.loads(self.socket.recv())
        return message

    def note(self, event: str, about: Message) -> None:
        if event == "network.beforeRequestSent":
            self.requests.append(about["request"]["url"])
        elif event == "log.entryAdded":
            self.problems.append(about["text"])

    def open(self, path: Path, prelude: str = "") -> None:
        script = self.call("script.addPreloadScript", functionDeclaration=f"() => {{ {prelude} }}")
        self.problems, self.requests = [], []
        self.call("browsingContext.navigate", context=self.tab, url=path.resolve().as_uri(), wait="complete")
        self.call("script.removePreloadScript", **script)

    def evaluate(self, expression: str) -> object:
        reply = self.call(
            "script.evaluate", expression=expression, target={"context": self.tab}, awaitPromise=False
        )
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{expression}: {reply['exceptionDetails']['text']}")
        return reply["result"].get("value")

    def perform(self, device: str, *actions: Message) -> None:
        self.call(
            "input.performActions",
            context=self.tab,
            actions=[{"type": device, "id": device, "actions": actions}],
        )

    def click_at(self, point: Point) -> None:
        self.perform(
            "pointer",
            {"type": "pointerMove", "x": round(point[0]), "y": round(point[1])},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerUp", "button": 0},
        )

    def press(self, *keys: str) -> None:
        self.perform(
            "key",
            *({"type": way, "value": KEYS.get(key, key)} for key in keys for way in ("keyDown", "keyUp")),
        )

    def screenshot(self) -> bytes:
        return base64.b64decode(self.call("browsingContext.captureScreenshot", context=self.tab)["data"])
