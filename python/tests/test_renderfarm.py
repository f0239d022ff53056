import json
import multiprocessing
import os
import pathlib
import signal
import subprocess
import sys
import tempfile
import unittest
import wave

import numpy as np

import renderfarm

FREE_FIELD = {"sampleRate": 16000, "duration": 0.2, "air": {"absorption": False}, "listener": {"position": [0, 0, 0]}}

# At 343.2 m/s, sound takes 100 samples of 16 kHz.
DISTANCE = 2.145

RECIPE = {"count": 6, "seed": 3, "labels": "dcase", "classes": ["hiss"], "scene": {
    "sampleRate": 16000, "duration": 0.3,
    "room": {"shoebox": [{"uniform": [4, 8]}, 5, 3], "reverb": {"rt60": 0.3}},
    "sources": [{"signal": "noise", "class": "hiss", "position": {"anywhere": {"margin": 0.5}}, "level": {"rms": -30}}],
    "output": {"layout": "omni", "encoding": "pcm16"}}}


def python(code, **options):
    return subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


class Scenes(unittest.TestCase):
    def test_an_array_arrives_delayed_and_spread(self):
        samples = np.random.default_rng(1).standard_normal(2000)
        source = {"audio": samples, "position": np.array([DISTANCE, 0, 0])}

        heard = renderfarm.render({**FREE_FIELD, "output": {"layout": "omni"}, "sources": [source]})

        self.assertEqual((heard.shape, heard.dtype), ((1, 3200), np.float32))
        np.testing.assert_allclose(heard[0, 100:2100], samples / DISTANCE, atol=2e-3)

    def test_outputs_come_by_name_with_their_channels_first(self):
        outputs = {"ears": {}, "dry": {"layout": "omni", "each": "source", "format": "flac"}}
        source = {"name": "a/b", "signal": "noise", "position": [0, 2, 0]}

        heard = renderfarm.render({**FREE_FIELD, "outputs": outputs, "sources": [source]})

        self.assertEqual({name: samples.shape for name, samples in heard.items()}, {"ears": (2, 3200), "dry/a/b": (1, 3200)})
        self.assertGreater(heard["ears"][0].std(), 2 * heard["ears"][1].std())

    def test_the_impulse_response_is_that_of_the_chosen_source(self):
        sources = [{"name": name, "signal": "sine", "position": [distance, 0, 0]} for name, distance in [("near", 1), ("far", DISTANCE)]]

        response = renderfarm.ir({**FREE_FIELD, "output": {"layout": "omni"}, "sources": sources}, source="far")

        self.assertEqual(response[0].argmax(), 100)
        self.assertAlmostEqual(response[0, 100], 1 / DISTANCE, places=3)

    def test_errors_have_the_program_s_message_and_leave_it_working(self):
        for source, message in [
                ({"signal": "nosie"}, r"sources\[0\].signal.*did you mean `noise`"),
                ({"audio": np.array([0, np.nan])}, "NaN"),
                ({"audio": np.zeros((2, 9))}, "not one channel"),
                ({"audio": np.zeros(9, np.int16)}, "give floats")]:
            with self.assertRaisesRegex(renderfarm.RenderFarmError, message):
                renderfarm.render({**FREE_FIELD, "sources": [{**source, "position": [1, 0, 0]}]})

        self.assertTrue(renderfarm.render({**FREE_FIELD, "sources": [{"signal": "noise", "diffuse": True}]}).any())


class Datasets(unittest.TestCase):
    def test_a_clip_is_the_one_that_render_writes(self):
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            (folder / "recipe.json").write_text(json.dumps(RECIPE))
            subprocess.run(["renderfarm", "render", "recipe.json", "-o", "out"], cwd=folder, check=True, capture_output=True)
            dataset = renderfarm.Dataset(folder / "recipe.json")
            with wave.open(str(folder / "out/audio/000005.wav")) as file:
                written = np.frombuffer(file.readframes(4800), "<i2")

            self.assertEqual((len(dataset), len(list(dataset)), dataset[-1]["name"]), (6, 6, "000005"))
            np.testing.assert_array_equal(np.round(dataset[5]["audio"][0] * 32768), written)
            self.assertEqual(dataset[5]["labels"], (folder / "out/labels/000005.csv").read_text())

    def test_workers_give_the_same_clips_and_leave_the_parent_its_process(self):
        dataset = renderfarm.Dataset(RECIPE)
        expected = [clip["audio"] for clip in dataset]
        for method in set(multiprocessing.get_all_start_methods()) & {"fork", "spawn"}:
            with self.subTest(method), multiprocessing.get_context(method).Pool(2) as pool:
                np.testing.assert_array_equal([clip["audio"] for clip in pool.map(dataset.__getitem__, range(6))], expected)

        np.testing.assert_array_equal(dataset[2]["audio"], expected[2])


class Lifetime(unittest.TestCase):
    @unittest.skipIf(os.name == "nt", "Needs SIGKILL.")
    def test_the_program_ends_with_a_python_that_is_killed_in_a_long_render(self):
        code = """
import renderfarm
renderfarm.render({"sources": [{"signal": "impulse", "diffuse": True}]})
print("started", flush=True)
walk = {"circle": {"center": [5, 4, 1], "radius": 2, "speed": 1}}
room = {"shoebox": [10, 8, 4], "reflectionOrder": 15}
renderfarm.render({"duration": 1000, "room": room, "sources": [{"signal": "noise", "trajectory": walk}]})
"""
        with python(code) as process:
            self.assertEqual(process.stdout.readline(), "started\n")
            process.send_signal(signal.SIGKILL)

            # The program shares that standard error, which so ends only when both have.
            self.assertEqual(process.communicate(timeout=60)[1], "")

    def test_a_missing_program_is_explained(self):
        with python("import renderfarm; renderfarm.render({})", env={**os.environ, "PATH": ""}) as process:
            self.assertRegex(process.communicate()[1], "not on the PATH.*dotnet tool install")
