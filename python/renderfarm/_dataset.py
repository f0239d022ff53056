"""A recipe's clips, made on demand."""
import operator
import uuid
from typing import SupportsIndex, TypedDict

from ._documents import Document, request_for
from ._process import Audio, shared


class Clip(TypedDict):
    """All but the audio is a number or a text, so PyTorch's default collation takes clips of one length."""

    index: int
    name: str
    audio: Audio

    labels: str
    """The text of the clip's CSV file; empty if the recipe has no `labels`."""

    scene: str
    """The clip's scene as JSON, which names its files from the recipe's folder."""

    facts: str
    """What the manifest would say of the clip, as JSON: the values drawn, and the gains chosen."""


class Dataset:
    """Clip i has the samples that `renderfarm render` gives it, before any rounding to integers. It can go to other processes."""

    def __init__(self, recipe: Document) -> None:
        self._key = uuid.uuid4().hex
        request = {"op": "open", "recipe": self._key, **request_for(recipe, "recipe")}
        with shared as process:
            values = process.ask(request).values
            process.recipes.add(self._key)

        # Every worker gets this text and this list of files, so all agree on each clip.
        self._opening = {**request, "text": values["text"], "corpus": values["corpus"]}
        self._count = int(values["count"])

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, position: SupportsIndex) -> Clip:
        index = range(self._count)[operator.index(position)]
        with shared as process:
            if self._key not in process.recipes:
                process.ask(self._opening)
                process.recipes.add(self._key)
            answer = process.ask({"op": "clip", "recipe": self._key, "index": index})

        values = answer.values
        labels = values["labels"] or ""
        return Clip(index=index, name=values["name"], audio=answer.audio, labels=labels, scene=values["scene"], facts=values["facts"])
