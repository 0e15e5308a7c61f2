"""The claims of tests/analysis/prove/claims.json, each for all sizes of its game."""

import json
from pathlib import Path

from .timing import GDLZ, ROOT, attempt, report


def proofs(_: Path) -> None:
    for row in json.loads((ROOT / "tests/analysis/prove/claims.json").read_text()):
        figures = []
        for what in row["true"], row["false"], "--terminates":
            run = attempt(GDLZ, "prove", ROOT / row["game"], what, "--for-all", row["for_all"], "--assume", row["assume"])
            figures.append(f"{['proved', 'refuted', 'error', 'unknown'][run.status]} in {run.seconds:.2f} s")
        report(row["game"], ", ".join(figures))
