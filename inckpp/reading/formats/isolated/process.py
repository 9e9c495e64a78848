"""Run a script's `answer` in a process of its own, with its time and memory capped.

Libraries in C and Rust abort when memory runs out, and can crash on a damaged file. In the app's own process
that would end every visitor's session.
"""

import os
import pickle
import re
import runpy
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

BASE_MEMORY = 768 * 2**20  # far more than Python and a small file need
LONGEST_WAIT = 300  # seconds


def ask(script: str, memory: int, *request: object) -> dict[str, Any]:
    """`memory` is how many bytes the script may take beyond the base.

    Raises TimeoutError, MemoryError, ModuleNotFoundError, and ValueError for any other failure.
    """
    try:
        process = subprocess.run(
            [sys.executable, "-P", __file__, str(Path(__file__).with_name(script))],
            input=pickle.dumps((BASE_MEMORY + memory, [str(folder) for folder in sys.path], request)),
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread's buffer would count as memory
            capture_output=True,
            timeout=LONGEST_WAIT,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise TimeoutError from None
    if process.returncode == 0:
        answer = pickle.loads(process.stdout)
        if "missing" in answer:
            raise ModuleNotFoundError(name=answer["missing"])
        return answer
    if re.search(rb"(?i)memory|cell limit", process.stderr) or process.returncode < 0:
        raise MemoryError
    raise ValueError(process.stderr.decode(errors="replace"))


def _cap_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap is in force, or the system has none
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (size, size))


if __name__ == "__main__":
    cap, sys.path[:], arguments = pickle.load(sys.stdin.buffer)  # a notebook may have added to the path
    _cap_memory(cap)
    try:
        reply = runpy.run_path(sys.argv[1])["answer"](*arguments)
    except ModuleNotFoundError as error:
        reply = {"missing": error.name}
    pickle.dump(reply, sys.stdout.buffer)
