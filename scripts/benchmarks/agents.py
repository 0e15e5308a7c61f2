"""Long runs of a behavior tree and of the robot."""

from pathlib import Path

from .timing import GDLZ, best, report


def agents(folder: Path) -> None:
    for rounds in 10**5, 10**6:
        tree = folder / "long.btl"
        tree.write_text(f"spend : coin -o 1.\nstart coin^{rounds}.\ntree main = Repeat{{spend}}.\n")
        report(f"a Repeat of {rounds:,} rounds", best(GDLZ, "tree", "run", tree, "--json"))
    for side in 316, 1000:
        world = folder / "wide.map"
        world.write_text("map\n" + ("." * side + "\n") * side + "\nrobot 0 0\n")
        visit = f"visit [{side - 1}, {side - 1}]"
        report(f"a visit across {side} × {side} cells", best(GDLZ, "robot", "run", "-e", visit, "--world", world, "--json"))
