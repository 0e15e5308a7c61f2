"""Each reader on a large input, and on one ten times as large."""

from collections.abc import Callable
from pathlib import Path

from .timing import GDLZ, Run, attempt, report

SIZE = 5_000


def each(size: int, pattern: str, between: str = "\n") -> str:
    """The pattern for each number, with `@` for it and `$` for the next."""
    return between.join(pattern.replace("@", str(number)).replace("$", str(number + 1)) for number in range(size))


def preference(name: str) -> str:
    return f"(preference {name} (exists (?b - ball) (then (once (agent_holds ?b)) (once (in_motion ?b)))))"


def dsl_game(name: str, preferences: str, score: str) -> str:
    return f"(define (game {name}) (:domain d) (:constraints (and {preferences})) (:scoring {score}))"


# By name: the words of the command, which end before the file, and the file for a size.
JOBS: dict[str, tuple[str, Callable[[int], str]]] = {
    "GDLZ: rules": (
        "lint",
        lambda n: f"agents A; props p(0..{n}); actions a; initial <-> p(0); terminal <-> p({n}); legal(a^A);\n"
        + each(n, "p(@) -> next p($) & next !p(@);"),
    ),
    "GDLZ: names": (
        "lint",
        lambda n: f"agents A; set s = {{{each(n, 'm@', ',')}}}; props has(s), {each(n, 'p@', ',')}; actions a;\n"
        + each(n, "define d@ := p@ & has(m@);"),
    ),
    "GDLZ: actions": ("lint", lambda n: f"agents A; actions {each(n, 'a@', ',')};\n" + each(n, "legal(a@^A);")),
    "KIF: facts": (
        "playouts --count 1",
        lambda n: "(role p) (init (at 0)) (legal p go) (goal p 100) (<= terminal (true (at 9)))\n"
        "(<= (next (at ?y)) (true (at ?x)) (succ ?x ?y))\n" + each(n, "(succ @ $)"),
    ),
    "KIF: rules": ("lint", lambda n: "(role p) (legal p go) (init s0)\n" + each(n, "(<= (next s$) (true s@))")),
    "DSL: games": ("lint", lambda n: each(n, dsl_game("g@", preference("p"), "(count p)"))),
    "DSL: games with a slip": ("lint --json", lambda n: each(n, dsl_game("g@", preference("p"), "(count q)"))),
    "trace: states": (
        "score throwing --trace",
        lambda n: '{"types": {"ball": ["b"]}, "states": ['
        + each(n, '{"facts": ["agent_holds b"], "values": {"distance bin": @}}, {"facts": ["in_motion b"]},')
        + '{"facts": ["inside bin b"]}]}',
    ),
    "BTL: operators": (
        "tree run",
        lambda n: each(n, "go@ : at@ -o at$.") + f"\nstart at0.\ntree main = Seq{{{each(n, 'go@', ';')}}}.",
    ),
    "BTL: constants": (
        "tree run",
        lambda n: f"domain place = {{{each(n + 1, 'p@', ',')}}}.\ngo(A : place, B : place) : at(A) -o at(B).\n"
        f"start at(p0).\ntree main = Seq{{{each(n, 'go(p@, p$)', ';')}}}.",
    ),
    "robot: statements": ("robot run", lambda n: each(n, "visit room3; visit room1;", " ")),
    "robot: unrealizable steps": ("robot run", lambda n: each(n, "move up;", " ")),
    "robot: cells, each visited": (
        "robot run --execute=foreach\tpoint\tin\tworld\tif\trobot\tat\tworld\tvisit\tpoint --world",
        lambda n: "map\n" + each(n // 10, "." * 100) + "\n\nrobot 0 0\n",
    ),
}


def growth(folder: Path) -> None:
    def measured(command: str, text: str) -> Run:
        (folder / "input").write_text(text)
        run = min((attempt(GDLZ, *command.split(" "), folder / "input") for _ in range(3)), key=lambda run: run.seconds)
        if run.status > 1:
            raise RuntimeError(f"{command} ended with {run.status}: {run.output[:300]}")
        return run

    for name, (command, make) in JOBS.items():
        small, large = (measured(command, make(size)) for size in (SIZE, 10 * SIZE))
        report(name, f"{small}; {large}; {large.seconds / small.seconds:.1f} times the time")
