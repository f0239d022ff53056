"""One scene at a time."""
import os
from typing import Any, Mapping, Optional

import numpy as np

from ._documents import Document, request_for
from ._process import Audio, RenderFarmError, Samples, shared

_USUAL_SAMPLE_RATE = 48000


def render(scene: Document) -> Audio:
    """Renders a scene, given as a dict or as a file. In a dict, a source's `audio` may be an array at the scene's rate."""
    request, arrays = _request(scene)
    with shared as process:
        return process.ask({"op": "render", **request}, arrays).audio


def ir(scene: Document, source: Optional[str] = None, time: float = 0, output: Optional[str] = None) -> Samples:
    """The impulse response from a source to an output's listener, with both held as they are at one time."""
    request, arrays = _request(scene)
    with shared as process:
        return process.ask({"op": "ir", "source": source, "time": float(time), "output": output, **request}, arrays).files[""]


def _request(scene: Document) -> tuple[dict[str, Any], list[Samples]]:
    """Takes the arrays out of a scene, and leaves a name in the place of each."""
    if not isinstance(scene, Mapping) or not isinstance(scene.get("sources"), (list, tuple)):
        return request_for(scene, "scene"), []

    arrays: dict[str, Samples] = {}
    sources = list(scene["sources"])
    for i, source in enumerate(sources):
        if isinstance(source, Mapping) and not isinstance(source.get("audio"), (str, os.PathLike, type(None))):
            name = f"array {i + 1}"
            arrays[name] = _mono(source["audio"], f"sources[{i}].audio")
            sources[i] = {**source, "audio": name}

    stated = next((value for key, value in scene.items() if key.lower() == "samplerate"), None)
    rate = int(stated) if isinstance(stated, (int, float, np.number)) and 0 < float(stated) < 1e9 else _USUAL_SAMPLE_RATE
    described = [{"name": name, "frames": len(array), "sampleRate": rate} for name, array in arrays.items()]
    return {**request_for({**scene, "sources": sources}, "scene"), "arrays": described}, list(arrays.values())


def _mono(audio: Any, key: str) -> Samples:
    array = np.asarray(audio)
    if not np.issubdtype(array.dtype, np.floating):
        raise RenderFarmError(f"{key}: the samples are {array.dtype}; give floats, with 1 as full scale.")
    if array.size == 0 or array.size != max(array.shape, default=0):
        raise RenderFarmError(f"{key}: an array of shape {array.shape} is not one channel of sound; give one.")
    return array.reshape(-1).astype("<f4")
