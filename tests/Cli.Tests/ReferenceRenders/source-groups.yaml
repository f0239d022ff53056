duration: 0.6
room: {shoebox: [7, 6, 3], materials: {default: wood-panel, floor: wool-carpet}, reflectionOrder: 8}
listener: {position: [4.2, 2.9, 1.6]}
output: {layout: omni}
sources:
  - {signal: {type: noise, seed: 1}, gain: -20, position: [1, 1, 1]}
  - {signal: {type: noise, seed: 2}, gain: -20, position: [2, 1, 1]}
  - {signal: {type: noise, seed: 3}, gain: -20, position: [3, 1, 1]}
  - {signal: {type: noise, seed: 4}, gain: -20, position: [4, 1, 1]}
  - {signal: {type: noise, seed: 5}, gain: -20, position: [5, 1, 1]}
