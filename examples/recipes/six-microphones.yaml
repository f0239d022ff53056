# Two talkers on a ring of six microphones, in rooms like those of the SMS-WSJ data set.
# The targets are each talker's first 50 ms, and the rest.
count: 100
seed: 1

scene:
  sampleRate: 8000
  duration: 4
  normalize: -3
  room:
    shoebox: [{uniform: [7.8, 8.2]}, {uniform: [5.8, 6.2]}, {uniform: [2.8, 3.2]}]
    reverb: {rt60: {uniform: [0.2, 0.5]}}
  listener:
    position: [{uniform: [3.8, 4.2]}, {uniform: [2.8, 3.2]}, {uniform: [1.3, 1.7]}]
    orientation: {yaw: {uniform: [-180, 180]}}
  sources:
    - name: talker
      repeat: 2
      audio: {pick: ../sounds/guest*.wav}
      start: {uniform: [0, 0.5]}
      position: {azimuth: {uniform: [-180, 180]}, elevation: 0, distance: {uniform: [1, 2]}}
      level: {rms: -30}
    - name: noise
      signal: noise
      diffuse: true
      level: {snr: {uniform: [-30, -20]}, against: talker1}
  outputs:
    mix: &ring
      microphones: {circle: {count: 6, radius: 0.1}}
    early: {<<: *ring, each: source, sources: [talker], part: early}
    late: {<<: *ring, each: source, sources: [talker], part: late}
