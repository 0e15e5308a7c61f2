"""Searches on MPI ranks: their speed, what they send, and each rank's share."""

import os
import re
from pathlib import Path

from .bounded import connect_four
from .timing import GDLZ, Run, best, report

EFFORT = re.compile(r"rank \d+ held ([\d,]+) states?, sent ([\d,]+) bytes, traded or waited for ([\d.]+) s, and used (\d+)")
SEARCHES = {
    "explore Connect Four 5 by 5": ("explore", *connect_four(5, 5)),
    "verify Nim": ("verify", "nim", "--set", "sizes=19,19,19,19,19,3", "heap[1] >= 0"),
    "solve Connect Four 5 by 4": ("solve", *connect_four(5, 4), "--method", "search"),
    "solve Nim": ("solve", "nim", "--set", "sizes=15,15,15,15,15", "--method", "search"),
}


def on_ranks(count: int, words: tuple[object, ...], runs: int) -> Run:
    launcher = ["mpirun", "--quiet", "--oversubscribe", "-n", str(count)]
    if os.geteuid() == 0:
        launcher.append("--allow-run-as-root")
    return best(*launcher, f"{GDLZ}-mpi", *words, "--progress", runs=runs)


def shares(run: Run) -> str:
    held, sent, waited, memory = zip(*([float(n.replace(",", "")) for n in found] for found in EFFORT.findall(run.log)))
    states = run.json()["states"]
    return (
        f"{sum(sent) / states:.0f} bytes a state; largest share {max(held) / states:.2%}, {max(memory):.0f} MiB; "
        f"{sum(waited) / len(waited):.1f} s trading or waiting"
    )


def ranks(folder: Path) -> None:
    for name, search in SEARCHES.items():
        words = *search, "--max-states", 10**8, "--threads", 1, "--json"
        one = best(GDLZ, *words, runs=2)
        report(f"{name}, one process", f"{one}; {one.json()['states']:,} states")
        two = on_ranks(2, words, runs=2)
        report(f"{name}, 2 ranks", f"{two.seconds:.1f} s, {one.seconds / two.seconds:.2f} times as fast; {shares(two)}")
        for count in 4, 16:
            report(f"{name}, {count} ranks", shares(on_ranks(count, words, runs=1)))
        run = best(GDLZ, *words, "--checkpoint", folder / name, runs=1)
        report(f"{name}, one process with checkpoints", run)
