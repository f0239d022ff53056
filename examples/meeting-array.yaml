# Two talkers at a table, on a ring of six microphones: the mixture, and the targets for training a separator.
# The result is a folder: mix.wav, and a file for each talker under reverberant/ and early/.
sampleRate: 16000
duration: 6
normalize: -3

room:
  shoebox: [8, 6, 3]
  reverb: {rt60: 0.35}

listener:
  position: [4, 3, 1.2]

sources:
  - name: first
    audio: sounds/guest1.wav
    class: speech
    directivity: voice
    position: {azimuth: 40, elevation: 10, distance: 1.4}
    orientation: {yaw: -140}
    level: {lufs: -26}
  - name: second
    audio: sounds/guest3.wav
    class: speech
    start: 0.8
    position: {azimuth: -110, elevation: 12, distance: 1.8}
    level: {snr: -2, against: first}
  - name: ventilation
    signal: pink
    diffuse: true
    level: {snr: -25, against: first}

outputs:
  mix: &ring
    layout: microphones
    microphones: {circle: {count: 6, radius: 0.1}}
  reverberant: {<<: *ring, each: source, sources: [first, second]}
  early: {<<: *ring, each: source, sources: [first, second], part: early}
