"""What the tests ask of a browser, whichever it is. chromium.py and firefox.py speak the two protocols."""

import json
import os
import shutil
import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

PATIENCE = 120  # seconds; WebGL in software is slow on a busy machine

Point = tuple[float, float]
Message = dict[str, Any]


def find_program(variable: str, *names: str) -> str:
    program = os.environ.get(variable) or next(filter(None, map(shutil.which, names)), None)
    if not program:
        raise SystemExit(f"{names[0]} is not installed; set {variable} to its path")
    return program


class Browser(ABC):
    """A browser with one tab. `problems` and `requests` gather what the open page logs and asks for."""

    def __init__(self) -> None:
        self.last_id = 0
        self.problems: list[str] = []
        self.requests: list[str] = []

    @abstractmethod
    def send(self, message: Message) -> None: ...

    @abstractmethod
    def receive(self) -> Message: ...

    @abstractmethod
    def note(self, event: str, about: Message) -> None:
        """Takes in what the browser tells of its own accord."""

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def resize(self, width: int, height: int, density: float = 1) -> None:
        """In CSS pixels, each of which is `density` pixels of a screenshot."""

    @abstractmethod
    def open(self, path: Path, prelude: str = "") -> None:
        """Runs `prelude` before the page's own script."""

    @abstractmethod
    def evaluate(self, expression: str) -> object:
        """The expression must give a string, a number, a Boolean or nothing."""

    @abstractmethod
    def click_at(self, point: Point) -> None: ...

    @abstractmethod
    def press(self, *keys: str) -> None:
        """Each is a character, or a name such as ArrowDown."""

    @abstractmethod
    def screenshot(self) -> bytes:
        """The window as PNG."""

    def next_message(self) -> Message:
        message = self.receive()
        self.note(message.get("method", ""), message.get("params", {}))
        return message

    def call(self, method: str, **params: object) -> Message:
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": params})
        while (message := self.next_message()).get("id") != self.last_id:
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message}")
        result: Message = message["result"]
        return result

    def wait_for(self, expression: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not self.evaluate(expression):
            if self.problems or time.monotonic() > deadline:
                raise AssertionError(f"never true: {expression} {self.problems}")
            time.sleep(0.03)

    def fetch(self, expression: str) -> Any:
        """Like evaluate(), for whatever JSON can hold."""
        return json.loads(str(self.evaluate(f"JSON.stringify({expression})")))

    def texts(self, selector: str) -> list[str]:
        texts: list[str] = self.fetch(f"{matching(selector)}.map(element => element.innerText)")
        return texts

    def bounds(self, selector: str, text: str = "") -> dict[str, float]:
        """Of the first element that matches and holds the text."""
        found = f"{matching(selector)}.find(element => element.textContent.includes({json.dumps(text)}))"
        bounds: dict[str, float] = self.fetch(f"{found}.getBoundingClientRect()")
        return bounds

    def click(self, selector: str, text: str = "") -> None:
        bounds = self.bounds(selector, text)
        self.click_at((bounds["x"] + bounds["width"] / 2, bounds["y"] + bounds["height"] / 2))

    def focus(self, selector: str) -> None:
        self.evaluate(f"{matching(selector)}[0].focus()")


def matching(selector: str) -> str:
    return f"[...document.querySelectorAll({json.dumps(selector)})]"
