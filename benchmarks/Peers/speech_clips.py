"""Renders the rooms of rooms.json with pyroomacoustics. Each command prints its answer as JSON."""
import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pyroomacoustics as pra
from scipy.io import wavfile

JOB = json.loads(Path("rooms.json").read_text())
ABSORPTIONS = Path("absorptions.json")


def build(room: dict[str, Any], absorption: float, microphones: int = 1) -> Any:
    _, order = pra.inverse_sabine(JOB["rt60"], room["size"])
    box = pra.ShoeBox(room["size"], fs=JOB["rate"], materials=pra.Material(absorption), max_order=order)
    for talker, place in enumerate(room["talkers"]):
        box.add_source(place, signal=wavfile.read(f"talk{talker}.wav")[1])
    angles = 2 * np.pi * np.arange(microphones) / microphones
    radius = JOB["arrayRadius"] if microphones > 1 else 0
    offsets = radius * np.array([np.cos(angles), np.sin(angles), np.zeros(microphones)])
    return box.add_microphone_array(np.array(room["centre"])[:, None] + offsets)


def t30(response: Any) -> float:
    decay = np.cumsum(np.square(response[::-1], dtype=float))[::-1]
    level = 10 * np.log10(np.maximum(decay / decay[0], 1e-20))
    fitted = np.flatnonzero((level <= -5) & (level >= -35))
    return float(-60 / np.polyfit(fitted / JOB["rate"], level[fitted], 1)[0])


def time_of(room: dict[str, Any], absorption: float) -> float:
    box = build(room, absorption)
    box.compute_rir()
    return t30(box.rir[0][0])


def calibrated(room: dict[str, Any]) -> float:
    """Image sources in a shoebox do not decay as Sabine's formula says, so the absorption is corrected until they meet the time."""
    absorption, _ = pra.inverse_sabine(JOB["rt60"], room["size"])
    for _ in range(4):
        absorption = 1 - (1 - absorption) ** (time_of(room, absorption) / JOB["rt60"])
    return float(absorption)


def cpu_seconds_per_clip(absorptions: list[float], microphones: int) -> float:
    began = time.process_time()
    for room, absorption in zip(JOB["rooms"], absorptions):
        box = build(room, absorption, microphones)
        box.simulate()
        wavfile.write("peer.wav", JOB["rate"], box.mic_array.signals.T.astype("f4"))
    return (time.process_time() - began) / len(absorptions)


def answer(command: str, words: list[str]) -> object:
    if command == "measure":
        return [t30(wavfile.read(path)[1]) for path in words]
    if command == "calibrate":
        ABSORPTIONS.write_text(json.dumps([calibrated(room) for room in JOB["rooms"]]))
    absorptions = json.loads(ABSORPTIONS.read_text())
    if command == "times":
        return [time_of(room, absorption) for room, absorption in zip(JOB["rooms"], absorptions)]
    if command == "render":
        return cpu_seconds_per_clip(absorptions, int(words[0]))
    return absorptions


if __name__ == "__main__":
    pra.constants.set("num_threads", 1)
    print(json.dumps(answer(sys.argv[1], sys.argv[2:])))
