"""How RiskStudy's own processes share the processor. A program that imports the library is left alone."""

import os
import sys
import threading
from contextlib import suppress

BACKGROUND_NICENESS = 10


def use_one_blas_thread() -> None:
    """Call it before numpy loads. Our matrices are small, and idle BLAS threads spin on cores that others need."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def give_way_to_pages() -> None:
    """Lower the priority of this thread and of those that it starts. Only Linux can do so for one thread."""
    if sys.platform == "linux":
        with suppress(PermissionError):  # it is lower still
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), BACKGROUND_NICENESS)
