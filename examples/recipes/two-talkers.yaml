# Two talkers in noise, on two microphones, in rooms like those of the WHAMR! data set.
# The targets are each talker with the room, and each talker's direct sound, which keeps its delay.
count: 100
seed: 1

scene:
  sampleRate: 16000
  duration: 4
  normalize: -3
  room:
    shoebox: [{uniform: [5, 10]}, {uniform: [5, 10]}, {uniform: [3, 4]}]
    reverb: {rt60: {uniform: [0.1, 1]}}
  listener:
    position: [2.5, 2.5, {uniform: [0.9, 1.8]}]
    orientation: {yaw: {uniform: [-180, 180]}}
  sources:
    - name: first
      audio: {pick: ../sounds/guest*.wav}
      position: {azimuth: {uniform: [-180, 180]}, elevation: {uniform: [-10, 15]}, distance: {uniform: [0.66, 2]}}
      level: {lufs: -26}
    - name: second
      audio: ../sounds/voice.wav
      position: {azimuth: {uniform: [-180, 180]}, elevation: {uniform: [-10, 15]}, distance: {uniform: [0.66, 2]}}
      level: {lufs: {uniform: [-31, -26]}}
    - name: noise
      signal: pink
      diffuse: true
      level: {lufs: {uniform: [-29, -20]}}
  outputs:
    mix: &pair
      microphones: {circle: {count: 2, radius: 0.08}}
    reverberant: {<<: *pair, each: source, sources: [first, second]}
    direct: {<<: *pair, each: source, sources: [first, second], part: direct}
