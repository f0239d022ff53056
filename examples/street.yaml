# You stand at the kerb. A motorbike passes from the right and a van from the left, while two people
# walk by behind you. Each sound comes twice, straight and off the road, which gives the sweeping colour.
duration: 16
outdoor: {ground: rigid}

listener:
  position: [0, 0, 1.65]

sources:
  - name: motorbike
    audio: sounds/engine.wav
    loop: true
    gain: 6
    trajectory: {line: {from: [4, -100, 0.5], to: [4, 300, 0.5], speed: 22}}
  - name: van
    signal: pink
    gain: 12
    trajectory: {line: {from: [8, 150, 0.4], to: [8, -150, 0.4], speed: 13}}
  - name: woman
    audio: sounds/guest1.wav
    start: 6
    directivity: voice
    orientation: forward
    trajectory: {line: {from: [-1.6, 10, 1.55], to: [-1.6, -15, 1.55], speed: 1.25}}
  - name: man
    audio: sounds/guest2.wav
    start: 10.3
    directivity: voice
    orientation: forward
    trajectory: {line: {from: [-2.3, 10, 1.75], to: [-2.3, -15, 1.75], speed: 1.25}}

output: {normalize: -3}
