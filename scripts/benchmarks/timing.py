"""Runs programs and measures them."""

import json
import shlex
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
GDLZ = ROOT / "build/gdlz"


@dataclass
class Run:
    seconds: float
    mebibytes: float
    status: int
    output: str
    log: str

    def json(self) -> Any:
        return json.loads(self.output)

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s, {self.mebibytes:.0f} MiB"


def attempt(*command: object, folder: Path | None = None) -> Run:
    """Wall time and peak memory. GNU time reads the latter, since a child of Python inherits its peak."""
    with tempfile.NamedTemporaryFile("r") as peak:
        words = ["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)]
        start = time.perf_counter()
        done = subprocess.run(words, capture_output=True, text=True, cwd=folder, check=False)
        seconds = time.perf_counter() - start
        mebibytes = int(peak.read().split()[-1]) / 1024
        return Run(seconds, mebibytes, done.returncode, done.stdout or done.stderr, done.stderr)


def once(*command: object, folder: Path | None = None) -> Run:
    run = attempt(*command, folder=folder)
    if run.status != 0:
        raise RuntimeError(f"{shlex.join(map(str, command))[:300]} ended with {run.status}: {run.output[:300]}")
    return run


def best(*command: object, runs: int = 5) -> Run:
    return min((once(*command) for _ in range(runs)), key=lambda run: run.seconds)


def report(name: str, figure: object) -> None:
    print(f"{name:<52} {figure}", flush=True)
