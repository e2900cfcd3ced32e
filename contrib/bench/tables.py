"""Prints figures as Markdown, a row at a time."""


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row("---", *["--:"] * (len(columns) - 1))


def at_most(value: float, target: float) -> str:
    return f"{value:.2f}" + (" (over)" if value > target else "")


def at_least(value: float, target: float) -> str:
    return f"{value:.0f}" + (" (under)" if value < target else "")
