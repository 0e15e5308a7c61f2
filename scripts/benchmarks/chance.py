"""Expected values and mixed strategies."""

from pathlib import Path

from .timing import GDLZ, ROOT, best, report


def chance(_: Path) -> None:
    auction = ROOT / "tests/benchmarks/prize_cards.gdlz"
    games = {
        "Shut the Box, 16 tiles": ["shut_the_box", "--set", "tiles=16"],
        "the cliff, 10 high": ["cliff"],
        "the cliff, 200 high": ["cliff", "--set", "top=200"],
        "Goofspiel, 5 cards": [str(auction), "--mixed", "--set", "cards=5"],
    }
    for name, words in games.items():
        run = best(GDLZ, "solve", *words, "--threads", 1, "--json", runs=3)
        answer = run.json()
        report(name, f"{run}, {answer['states']} states, {answer['method']}, error {answer['error_bound']}")
