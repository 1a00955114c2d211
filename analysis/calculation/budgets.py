"""How much time and memory an analysis may take before it settles for bounds."""

from collections.abc import Callable

from analysis.logic import Budget, warm_up

DEFAULT_SECONDS, MOST_SECONDS = 60, 3600
DEFAULT_MEGABYTES, LEAST_MEGABYTES, MOST_MEGABYTES = 2048, 64, 16384


def start_budget(
    seconds: float,
    megabytes: int,
    *,
    cancelled: Callable[[], bool] | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> Budget:
    # Before the clock starts: compiling the engine is not the study's doing.
    warm_up()
    return Budget(seconds=seconds, memory_bytes=megabytes * 2**20, cancelled=cancelled, progress=progress)
