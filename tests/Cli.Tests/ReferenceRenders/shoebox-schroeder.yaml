duration: 0.6
sampleRate: 44100
room: {shoebox: [7, 6, 3], materials: {default: wood-panel, floor: wool-carpet}, reflectionOrder: 2, reverb: {type: schroeder}}
listener: {position: [4.2, 2.9, 1.6]}
sources:
  - {signal: pink, gain: -12, position: [2, 1.5, 1.2]}
  - {signal: noise, gain: -12, directivity: voice, trajectory: {circle: {center: [4, 3, 1.6], radius: 1.5, speed: 3}}}
