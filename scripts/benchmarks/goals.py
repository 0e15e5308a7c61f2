"""Scoring by the Game Creation DSL, on a folder with cases.json, its traces and the corpus."""

import gzip
import json
import re
import statistics
from collections import Counter
from pathlib import Path
from typing import Any

from .timing import GDLZ, attempt, once, report


def frames_of(trace: Path) -> Any:
    whole = json.loads(gzip.decompress(trace.read_bytes()))
    return whole["replay"] if isinstance(whole, dict) else whole


def scoring(data: Path, folder: Path) -> None:
    cases = json.loads((data / "cases.json").read_text())
    rates, rooms = [], {}
    for case in cases:
        game = data / case["game_file"]
        done = once(GDLZ, "score", game, "--game", case["game"], "--trace", data / case["trace"], "--json").json()
        rates.append(case["states"] / done["seconds"])
        room = re.search(rf"\(game {re.escape(case['game'])}\).*?:domain (\w+)", game.read_text(), re.S)
        rooms[data / case["trace"]] = room[1] if room else ""
    report("states a second: median, least", f"{statistics.median(rates):,.0f}, {min(rates):,.0f}")

    game = data / cases[0]["game_file"]
    for times in 1, 10:
        longer = folder / "longer.json"
        longer.write_text(json.dumps(frames_of(data / cases[0]["trace"]) * times))
        run = once(GDLZ, "score", game, "--trace", longer, "--json")
        report(f"{run.json()['states']:,} states", f"{run}, of which scoring {run.json()['seconds'] * 1000:.1f} ms")

    corpus = data / "corpus/interactive-beta.pddl"
    slowest, refusals = 0.0, {}
    for name, room in re.findall(r"\(game (\S+)\)\s*\(:domain (\w+)", corpus.read_text()):
        for trace in (trace for trace in rooms if rooms[trace] == room):
            run = attempt(GDLZ, "score", corpus, "--game", name, "--trace", trace, "--timeout", 20, "--json")
            slowest = max(slowest, run.seconds)
            if run.status != 0:
                refusals[name] = run.json().get("error", "unknown")
                break
    report("released games: slowest run", f"{slowest:.2f} s")
    for cause, count in Counter(refusals.values()).items():
        report(f"  refused, {count}", cause)
