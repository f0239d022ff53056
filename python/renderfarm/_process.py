"""The one `renderfarm pipe` process that each Python process talks to."""
import atexit
import json
import os
import shutil
import subprocess
import threading
import warnings
from dataclasses import dataclass
from typing import IO, Any, Optional, Sequence, Union, cast

import numpy as np
import numpy.typing as npt

Samples = npt.NDArray[np.float32]
"""Channels by samples."""

Audio = Union[Samples, dict[str, Samples]]
"""A scene's single output, or its `outputs` by name. A file of `each: source` is named OUTPUT/SOURCE."""

_GREETING = b"renderfarm pipe 1\n"
_INSTALL = (
    "Install the .NET 10 SDK, and in a clone of RenderFarm run `dotnet pack src/Cli -c Release -o artifacts` and "
    "`dotnet tool install -g RenderFarm --source artifacts`. Then put ~/.dotnet/tools on the PATH.")


class RenderFarmError(Exception):
    """Has the program's own message, which says where, what and what to do."""


@dataclass
class Answer:
    files: dict[str, Samples]
    values: dict[str, Any]

    @property
    def audio(self) -> Audio:
        return self.files[""] if "" in self.files else self.files


class Process:
    """The program ends when its input does, so it cannot outlive this process, however that ends."""

    def __init__(self) -> None:
        program = shutil.which("renderfarm")
        if program is None:
            raise RenderFarmError(f"The `renderfarm` program is not on the PATH. {_INSTALL}")

        # In a session of its own, Ctrl+C reaches only Python, which decides what it means.
        # With no buffers, a forked child has no half-written request to flush.
        self._child = subprocess.Popen([program, "pipe"], bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
        self._input = cast(IO[bytes], self._child.stdin)
        self._output = open(cast(IO[bytes], self._child.stdout).fileno(), "rb", closefd=False)
        self.recipes: set[str] = set()
        if self._output.readline() != _GREETING:
            self.stop()
            raise RenderFarmError(f"{program} is of another version than this package, or cannot start. {_INSTALL}")

    @property
    def has_ended(self) -> bool:
        return self._child.poll() is not None

    def ask(self, request: dict[str, Any], arrays: Sequence[Samples] = ()) -> Answer:
        try:
            header, files = self._exchange(request, arrays)
        except BaseException as error:
            # Half an answer may be on its way, so this process is of no more use.
            self.stop()
            if isinstance(error, (EOFError, BrokenPipeError)):
                raise RenderFarmError(f"The `renderfarm` program ended with status {self._child.returncode}.") from error
            raise

        if header["error"] is not None:
            raise RenderFarmError(header["error"])
        for warning in header["warnings"]:
            warnings.warn(warning, stacklevel=3)
        return Answer(files, header["values"])

    def stop(self) -> None:
        self.disown()
        self._child.kill()
        self._child.wait()

    def disown(self) -> None:
        """Closes this process's ends of the pipes."""
        self._input.close()
        cast(IO[bytes], self._child.stdout).close()

    def _exchange(self, request: dict[str, Any], arrays: Sequence[Samples]) -> tuple[dict[str, Any], dict[str, Samples]]:
        unsent = memoryview(b"".join([json.dumps(request).encode(), b"\n", *(array.tobytes() for array in arrays)]))
        while unsent:
            unsent = unsent[self._input.write(unsent):]

        line = self._output.readline()
        if not line.endswith(b"\n"):
            raise EOFError
        header = json.loads(line)
        return header, {file["name"]: self._read_samples(file["frames"], file["channels"]) for file in header["files"]}

    def _read_samples(self, frames: int, channels: int) -> Samples:
        content = self._output.read(4 * frames * channels)
        if len(content) < 4 * frames * channels:
            raise EOFError
        return np.array(np.frombuffer(content, "<f4").reshape(frames, channels).T, dtype=np.float32, order="C")


class _Shared:
    """Starts the process when it is first needed, and lends it to one thread at a time."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: Optional[Process] = None

        # The parent's processes, which a forked child must neither wait for nor warn about.
        self._inherited: list[Process] = []

    def __enter__(self) -> Process:
        self._lock.acquire()
        try:
            if self._process is None or self._process.has_ended:
                self.stop()
                self._process = Process()
            return self._process
        except BaseException:
            self._lock.release()
            raise

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.stop()

    def forget_after_fork(self) -> None:
        self._lock = threading.Lock()
        if self._process is not None:
            self._process.disown()
            self._inherited.append(self._process)
        self._process = None


shared = _Shared()
atexit.register(shared.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=shared.forget_after_fork)
