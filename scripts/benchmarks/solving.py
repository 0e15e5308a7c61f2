"""Alpha-beta on Connect Four, beside a specialist, and parts on Domineering and Clobber."""

import shlex
from pathlib import Path

from .timing import GDLZ, ROOT, Run, best, report

SIZES = [(5, 4), (5, 5), (6, 4), (6, 5)]
PARTS = [("domineering", 6, 6), ("domineering", 7, 7), ("domineering", 2, 24), ("clobber", 1, 40), ("clobber", 4, 5)]


def rulesheet(folder: Path, columns: int, rows: int) -> Path:
    facts = [f"(right {i} {i + 1})" for i in range(1, columns)] + [f"(above {i} {i + 1})" for i in range(1, rows)]
    file = folder / "connect_four.kif"
    file.write_text((ROOT / "tests/benchmarks/connect_four.kif").read_text() + "\n".join(facts))
    return file


def solve(*game: object, threads: int = 1) -> Run:
    return best(GDLZ, "solve", *game, "--threads", threads, "--json", runs=3)


def boards(folder: Path, peer: str | None) -> None:
    for columns, rows in SIZES:
        name = f"Connect Four {columns} by {rows}"
        theirs = None
        if peer:
            theirs = best("sh", "-c", "echo | " + shlex.quote(peer.format(columns=columns, rows=rows)), runs=3)
            report(f"{name}, the peer", theirs)
        bundled = "connect_four", "--set", f"columns={columns}", "--set", f"rows={rows}"
        for kind, run in (
            ("GDLZ", solve(*bundled)),
            ("KIF", solve(rulesheet(folder, columns, rows))),
            ("GDLZ, two threads", solve(*bundled, threads=2)),
        ):
            ratio = f", {run.seconds / theirs.seconds:.1f} times the peer" if theirs else ""
            report(f"{name}, {kind}", f"{run}{ratio}; values {run.json()['values']}")
    for game, rows, columns in PARTS:
        run = solve(game, "--set", f"columns={columns}", "--set", f"rows={rows}")
        report(f"{game} {rows} by {columns}", f"{run}; {run.json()['winner']} wins, by {run.json()['method']}")
