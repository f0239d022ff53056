duration: 0.6
listener: {trajectory: {line: {from: [0, 0, 1.6], to: [1, 0, 1.6], speed: 1}}}
sources:
  - {signal: noise, gain: -12, directivity: voice, trajectory: {circle: {center: [4, 3, 1.6], radius: 1.5, speed: 3}}}
  - {signal: sweep, trajectory: {line: {from: [-20, 4, 1], to: [20, 4, 1], speed: 70}}}
