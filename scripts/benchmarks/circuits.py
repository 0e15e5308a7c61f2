"""Playouts and load times of KIF games, from a folder of rulesheets."""

import shlex
import statistics
from pathlib import Path

from .timing import GDLZ, attempt, once, report

SEVEN = "ticTacToe", "connectFour", "breakthrough", "reversi", "hex", "checkers", "nim4"
SECONDS = 2


def rate(*arguments: object) -> float:
    done = once(GDLZ, "playouts", *arguments, "--seconds", SECONDS, "--json").json()
    return float(done["playouts"] / done["seconds"])


def seven(rulesheets: Path, peer: str | None) -> None:
    print("| game | peer | AVX-512 | ÷ peer | two threads ÷ one | AVX2 | interpreter | ready in | MiB |")
    ratios = []
    for name in SEVEN:
        game = rulesheets / f"{name}.kif"
        theirs = float(once(*shlex.split(peer), game, SECONDS).output.split()[-1]) if peer else float("nan")
        ours = rate(game, "--threads", 1)
        scaling = rate(game, "--threads", 2) / ours
        others = " | ".join(f"{rate(game, '--threads', 1, '--engine', engine):,.0f}" for engine in ("avx2", "interpreter"))
        load = once(GDLZ, "playouts", game, "--count", 1, "--json")
        ratios.append(ours / theirs)
        print(
            f"| {name} | {theirs:,.0f} | {ours:,.0f} | {ratios[-1]:,.0f} | {scaling:.2f} | {others} "
            f"| {load.json()['load_seconds']:.2f} s | {load.mebibytes:.0f} |",
            flush=True,
        )
    report("geometric mean of the ratios", f"{statistics.geometric_mean(ratios):,.0f}")


def spread(rulesheets: Path) -> None:
    loads, rates, direct = [], [], []
    for game in sorted(rulesheets.glob("*.kif")):
        run = attempt(GDLZ, "playouts", game, "--seconds", 0.2, "--threads", 1, "--json")
        if run.status == 2:
            report(game.stem, run.json()["error"][:100])
            continue
        done = run.json()
        loads.append(done.get("load_seconds", run.seconds - 0.2))
        if done.get("engine", "direct") == "direct":
            direct.append(game.stem)
        else:
            rates.append(done["playouts"] / done["seconds"])
        report(game.stem, f"{loads[-1]:.2f} s, {run.mebibytes:.0f} MiB, {done.get('engine')}, {done['playouts']} playouts")
    report("games loaded, and those in under 1 s", f"{len(loads)}, {sum(load < 1 for load in loads)}")
    report("load time: median, worst", f"{statistics.median(loads):.3f} s, {max(loads):.1f} s")
    cuts = [min(rates), *statistics.quantiles(rates), max(rates)]
    report("playouts a second: least, quartiles, most", ", ".join(f"{cut:,.0f}" for cut in cuts))
    report("evaluated directly", ", ".join(direct))
