"""The heap solver on the bundled games."""

from pathlib import Path

from .timing import GDLZ, best, report

THREE = "sizes=[10^30,3^62,7^35]"
GAMES = [
    ("nim", THREE),
    ("nim", "sizes=[10^300,3^620,7^350]"),
    ("nim", "sizes=[" + ",".join(f"10^30-{i}^19" for i in range(1, 31)) + "]"),
    ("nim_figure1", "sizes=[10^30,3^62]"),
    ("misere_nim", THREE),
    ("subtraction", "sticks=10^30+2"),
    ("wythoff", "sizes=[10^30,3^62]"),
    ("fibonacci_nim", "sticks=10^30"),
    ("moore_nim", "sizes=[10^30,3^62,7^35,5^42]"),
    ("kayles", "pins=100"),
]


def heaps(_: Path) -> None:
    for game, setting in GAMES:
        report(f"solve {game} {setting[:30]}", best(GDLZ, "solve", game, "--set", setting, "--json"))
    for game, setting in GAMES[0], GAMES[4], GAMES[8]:
        match = best(GDLZ, "play", game, "--set", setting, "--players", "solver,solver", "--seed", 1, "--json")
        moves = match.json()["moves"].count(";") + 1
        report(f"play {game} against itself", f"{moves} moves, {1000 * match.seconds / moves:.1f} ms each, all included")
