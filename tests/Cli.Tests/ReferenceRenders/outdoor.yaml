duration: 0.6
outdoor: {ground: grass, medium: fog}
sources:
  - {signal: pink, gain: -12, position: [2, 1.5, 1.2]}
  - {signal: noise, gain: -12, directivity: voice, trajectory: {circle: {center: [4, 3, 1.6], radius: 1.5, speed: 3}}}
