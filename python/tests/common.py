"""What several files of tests use."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
FACTORIAL = ROOT / "examples/factorial.lam"
PAPER = r"(\y.\x.x y) I I"
#: It never ends, and no loop is seen in it.
ENDLESS = r"Y (\f b. b (f false) (f true)) true"


def golden(name: str) -> Iterator[dict[str, Any]]:
    return map(json.loads, (ROOT / "tests/golden" / name).read_text().splitlines())
