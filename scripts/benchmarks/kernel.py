"""Paths, playouts and whole games of GDLZ, beside loops written by hand and SPIN."""

import shlex
import shutil
from pathlib import Path

from .timing import GDLZ, ROOT, Run, best, once, report

BY_HAND = ROOT / "build/tests/by_hand"
FIVE_HEAPS = "sizes=[15,15,15,15,15]"
INVARIANT = "heap[1] >= 0"


def paths(folder: Path) -> None:
    huge = "nim", "--set", "sizes=[10^30,10^30]"
    match = folder / "huge.path"
    report("heaps of 10^30: random match", best(GDLZ, "play", *huge, "--players", "random", "--save", match))
    report("heaps of 10^30: check", best(GDLZ, "check", *huge, "eventually terminal", "--path", match))
    for moves, formula in (1000, "next " * 200 + "pile >= 0"), (10**5, "pile' < pile"), (10**6, "pile' < pile"):
        match.write_text("take(1)\n" * moves)
        run = best(GDLZ, "check", "subtraction", "--set", f"sticks={moves}", formula, "--path", match)
        report(f"check: {formula.count('next')} nested next, {moves:,} moves", run)
    for rows in 10**5, 10**6:
        (folder / "log.csv").write_text("ask,grant,queue\n" + "".join(f"{i % 2},{i % 3 // 2},{i}\n" for i in range(rows)))
        run = best(GDLZ, "check", folder / "log.csv", "ask -> F (grant & queue > 0 | last)", "--json")
        report(f"check: a log of {rows:,} rows", run)
    count = 2_000_000
    hand = float(best(BY_HAND, "playouts", 5, 15, count).output.split()[1])
    ours = best(GDLZ, "playouts", "nim", "--set", FIVE_HEAPS, "--count", count, "--threads", 1, "--json").json()
    report("Nim playouts by hand", f"{count / hand:,.0f} a second")
    report("Nim playouts", f"{count / ours['seconds']:,.0f} a second, {ours['seconds'] / hand:.1f} times the time")


def spin(folder: Path, step: int) -> Run:
    shutil.copy(ROOT / "tests/benchmarks/nim.pml", folder)
    (folder / "moves.pml").write_text(
        "".join(
            f":: d_step {{ heap[{m}] >= {s} -> heap[{m}] = heap[{m}] - {s}; turn = !turn; assert(heap[0] >= 0) }}\n"
            for m in range(5)
            for s in range(step, 16 * step, step)
        )
    )
    sizes = "-DHEAPS=5", "-DSIZE=15", f"-DSTEP={step}", f"-DTYPE={'byte' if step == 1 else 'short'}"
    once("spin", *sizes, "-a", "nim.pml", folder=folder)
    flags = "-O2", "-DSAFETY", "-DNOREDUCE", "-DNOFAIR", "-DNOBOUNDCHECK"
    once("gcc", *flags, "-o", "pan", "pan.c", folder=folder)
    run = once("./pan", "-w23", folder=folder)
    if "2097120 states, stored" not in run.output:
        raise RuntimeError("SPIN searched another game:\n" + run.output)
    return run


def games(folder: Path) -> None:
    wide = ROOT / "tests/benchmarks/wide_nim.gdlz"
    for name, game, spread in ("Nim", ("nim", "--set", FIVE_HEAPS), 0), ("wide Nim", (str(wide),), 7):
        report(f"{name}: SPIN", spin(folder, 2**spread))
        report(f"{name}: by hand", best(BY_HAND, "search", 5, 15, spread))
        for threads in 1, 2:
            report(f"{name}: verify, threads {threads}", best(GDLZ, "verify", *game, INVARIANT, "--threads", threads))
        alone = shlex.join(map(str, (GDLZ, "verify", *game, INVARIANT, "--threads", 1)))
        report(f"{name}: two separate runs at once", best("sh", "-c", f"{alone} & {alone}; wait"))
    for size in 15, 22:
        # Nearly every state is reached with either player to move, and has half of all sticks on average.
        transitions = (size + 1) ** 5 * 5 * size
        sizes = f"sizes={[size] * 5}"
        run = best(GDLZ, "verify", "nim", "--set", sizes, INVARIANT, "--threads", 1, runs=3)
        report(f"about {transitions:,} transitions", f"{run}, {run.seconds / transitions * 1e9:.1f} ns each")
