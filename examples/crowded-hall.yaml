# You walk through a reception in a large hall, past twelve guests, two of whom are walking too.
duration: 20

room:
  shoebox: [24, 15, 7]
  materials: {walls: wood-panel, wall0: glass, wall2: tapestry-heavy, floor: 0.3, ceiling: wood}
  reflectionOrder: 3

listener:
  orientation: forward
  trajectory:
    keyframes:
      - {time: 0, position: [2, 7, 1.65]}
      - {time: 7, position: [9, 8.5, 1.65]}
      - {time: 13, position: [14, 6, 1.65]}
      - {time: 20, position: [21, 8, 1.65]}

sources:
  - {audio: sounds/guest1.wav, loop: true, start: 0.0, position: [4.5, 8.8, 1.55]}
  - {audio: sounds/guest2.wav, loop: true, start: 1.3, position: [5.5, 6.4, 1.75]}
  - {audio: sounds/guest3.wav, loop: true, start: 0.6, position: [9.5, 9.8, 1.6]}
  - {audio: sounds/guest4.wav, loop: true, start: 2.1, position: [11, 6.2, 1.8]}
  - {audio: sounds/guest1.wav, loop: true, start: 2.9, position: [14.5, 4.6, 1.6]}
  - {audio: sounds/guest2.wav, loop: true, start: 0.2, position: [15.5, 7.5, 1.7]}
  - {audio: sounds/guest3.wav, loop: true, start: 2.4, position: [19, 6, 1.5]}
  - {audio: sounds/guest4.wav, loop: true, start: 0.9, position: [20, 9.2, 1.75]}
  - {audio: sounds/guest2.wav, loop: true, start: 3.0, gain: -4, position: [7, 13, 1.7]}
  - {audio: sounds/guest3.wav, loop: true, start: 1.5, gain: -4, position: [17, 2, 1.6]}
  - audio: sounds/guest4.wav
    loop: true
    start: 3.4
    trajectory: {line: {from: [22, 10.5, 1.75], to: [2, 10, 1.75], speed: 1.2}}
  - audio: sounds/guest1.wav
    loop: true
    start: 1.7
    trajectory: {circle: {center: [12, 7.5, 1.6], radius: 5.5, speed: -1.1, startAzimuth: 200}}

output: {normalize: -3}
