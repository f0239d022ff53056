"""Renders acoustic scenes and data sets to NumPy arrays, through the `renderfarm` program."""
from ._dataset import Clip, Dataset
from ._process import Audio, RenderFarmError, Samples
from ._scenes import ir, render

__all__ = ["Audio", "Clip", "Dataset", "RenderFarmError", "Samples", "ir", "render"]
