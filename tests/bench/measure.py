"""The cost of a whole process, and the machine that it ran on."""

import os
import platform
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Command:
    words: list[str | Path]
    status: int = 0


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def median_of(runs: int, *commands: Command) -> list[Cost]:
    """The middle run of each command. They take turns, so that a busy spell slows all alike."""
    rounds = [[_cost(command) for command in commands] for _ in range(runs)]
    by_command = zip(*rounds, strict=True)
    return [sorted(costs, key=lambda cost: cost.seconds)[runs // 2] for costs in by_command]


def _cost(command: Command) -> Cost:
    words, nowhere = command.words, subprocess.DEVNULL
    # A child's peak memory starts from its parent's, so this process must not import numpy.
    start = time.perf_counter()
    with subprocess.Popen(words, stdout=nowhere, stderr=nowhere) as child:
        _, ending, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(ending)
    if child.returncode != command.status:
        raise subprocess.CalledProcessError(child.returncode, words)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024)


def hardware() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return (
        f"{next(models, platform.machine())}, {len(os.sched_getaffinity(0))} cores, "
        f"{memory / 2**30:.0f} GiB of memory, {platform.system()}"
    )
