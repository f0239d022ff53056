# Sound-event localisation and detection, laid out as the DCASE challenge's baseline reads it: first-order Ambisonics and a
# tetrahedral array of the same scene, in 16 bits, with labels every 100 ms. The fifth character of a name is its split.
count: 20
seed: 1
name: "fold1_room1_mix{index:000}"
labels: dcase
classes: [speech, engine]

scene:
  sampleRate: 24000
  duration: 60
  room:
    shoebox: [{uniform: [6, 12]}, {uniform: [5, 9]}, {uniform: [3, 4]}]
    reflectionOrder: 2
    reverb: {rt60: {uniform: [0.25, 0.7]}}
  listener:
    position: {anywhere: {margin: 1, height: [1.2, 1.7]}}
    orientation: {yaw: {uniform: [-180, 180]}}
  sources:
    - name: background
      signal: pink
      diffuse: true
      level: {rms: -65}
    - name: talker
      repeat: {integer: [8, 12]}
      overlap: 1
      class: speech
      audio: {pick: ../sounds/guest*.wav}
      start: {uniform: [0, 55]}
      position: {anywhere: {margin: 0.5, height: [1, 1.9]}}
      level: {snr: {uniform: [5, 30]}, against: background}
    - name: machine
      repeat: {integer: [3, 6]}
      overlap: 1
      class: engine
      audio: ../sounds/engine.wav
      start: {uniform: [0, 55]}
      trajectory: {wander: {speed: {uniform: [0.5, 2]}, margin: 0.5}}
      level: {snr: {uniform: [5, 20]}, against: background}
  outputs:
    foa: {layout: ambisonics, encoding: pcm16}
    mic: {microphones: tetrahedral, encoding: pcm16}
