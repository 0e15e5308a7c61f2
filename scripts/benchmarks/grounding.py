"""KIF games that are hard to ground, in processor time."""

import resource
from pathlib import Path

from .timing import GDLZ, once, report

# For each game: enough matches to time the prover, and its circuit if it has one.
MATCHES = {
    "merrills": (500, 500_000),
    "alexChess": (30, 2048),
    "amazons": (20, 1024),
    "amazonsTorus": (10, 512),
    "laikLee_hex": (2000, 0),
    "ruleDepthExponential": (50_000, 0),
    "slaughter": (20, 0),
    "sudoku": (300, 0),
}

ADDING = """(role p) (init (sum 0)) (init (time 0)) (legal p 1) (legal p 2) (goal p 100)
(number 0) (<= (number ?y) (succ ?x ?y))
(<= (plus ?x 0 ?x) (number ?x))
(<= (plus ?x ?y ?z) (succ ?b ?y) (plus ?x ?b ?c) (succ ?c ?z))
(<= (next (sum ?z)) (true (sum ?x)) (does p ?y) (plus ?x ?y ?z))
(<= (next (time ?z)) (true (time ?x)) (plus ?x 1 ?z))
"""


def spent() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds_for(*arguments: object) -> float:
    before = spent()
    once(GDLZ, *arguments)
    return spent() - before


def load_and_rate(game: Path, count: int, engine: str) -> tuple[float, float]:
    """The run's processor time is shared out as its wall time was."""
    before = spent()
    done = once(GDLZ, "playouts", game, "--count", count, "--threads", 1, "--seed", 1, "--engine", engine, "--json").json()
    scale = (spent() - before) / (done["load_seconds"] + done["seconds"])
    return done["load_seconds"] * scale, count / (done["seconds"] * scale)


def grounding(rulesheets: Path, folder: Path) -> None:
    print("| game | ready in | playouts a second, prover | AVX-512 | its circuit is ready in |")
    for name, (direct, grounded) in MATCHES.items():
        game = rulesheets / f"{name}.kif"
        row = f"| {name} | {load_and_rate(game, 1, 'auto')[0]:.1f} s | {load_and_rate(game, direct, 'direct')[1]:,.0f} |"
        if grounded:
            load, rate = load_and_rate(game, grounded, "avx512")
            row += f" {rate:,.0f} | {load:.1f} s |"
        print(row, flush=True)
    for moves in 12, 120:
        game = folder / "adding.kif"
        game.write_text(f"{ADDING}(<= terminal (true (time {moves})))" + "".join(f"(succ {n} {n + 1})" for n in range(2000)))
        auto, prover = (min(seconds_for("explore", game, "--engine", e) for _ in range(5)) for e in ("auto", "direct"))
        report(f"explore {(moves + 1) * (moves + 2) // 2:,} states: by default; direct", f"{auto:.3f} s; {prover:.3f} s")
