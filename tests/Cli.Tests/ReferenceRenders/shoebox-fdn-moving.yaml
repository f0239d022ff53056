duration: 0.6
room: {shoebox: [7, 6, 3], materials: {default: wood-panel, floor: wool-carpet}, reflectionOrder: 2}
listener: {position: [4.2, 2.9, 1.6]}
sources:
  - {signal: noise, gain: -12, directivity: voice, trajectory: {circle: {center: [4, 3, 1.6], radius: 1.5, speed: 3}}}
