"""GDLZ games on circuits: playouts beside the same game in KIF."""

from pathlib import Path

from .circuits import rate
from .timing import report


def connect_four(columns: int, rows: int) -> tuple[str, ...]:
    return "connect_four", "--set", f"columns={columns}", "--set", f"rows={rows}"


def bounded(rulesheets: Path) -> None:
    for name, game, rulesheet in (
        ("Connect Four 8 by 6", connect_four(8, 6), "connectFour"),
        ("tic-tac-toe", ("tictactoe",), "ticTacToe"),
        ("Hex 9 by 9", ("hex", "--set", "size=9"), "hex"),
    ):
        ours = rate(*game, "--threads", 1)
        theirs = rate(rulesheets / f"{rulesheet}.kif", "--threads", 1)
        report(f"{name}: playouts a second", f"{ours:,.0f} in GDLZ, {theirs:,.0f} in KIF, {ours / theirs:.2f} times")
