#!/usr/bin/env bash
# Makes the examples' recordings again. Needs espeak-ng and sox.
set -euo pipefail
cd "$(dirname "$0")"

speak() { # file, voice, words a minute, text
  espeak-ng -v "$2" -s "$3" --stdout "$4" | sox -R - -b 16 "$1" norm -6
}

speak voice.wav en-gb 150 "I am in front of you. Now I pass your left ear. Now I am behind you. Now on your right. And here I am again."
speak guest1.wav en-us+f3 165 "Have you been here before? They say the ceiling is three hundred years old."
speak guest2.wav en-gb-scotland+m3 155 "We missed the train, so we walked all the way from the harbour."
speak guest3.wav fr+f2 160 "Le concert commence dans vingt minutes, il faut trouver nos places."
speak guest4.wav de+m1 160 "Ich habe gestern den ganzen Nachmittag im Garten gearbeitet."

# Two seconds that loop without a seam: every tone and the tremolo fit a whole number of times.
sox -R -n -r 24000 -b 16 engine.wav synth 2 sawtooth 88 sawtooth 88.5 square 44 pinknoise \
  remix 1v0.3,2v0.3,3v0.15,4v0.5 tremolo 22 30 repeat 1 lowpass 3500 trim 2 norm -3
