duration: 0.6
listener:
  orientation: forward
  trajectory:
    keyframes:
      - {time: 0.0, position: [0.0, 0.0, 1.6]}
      - {time: 0.01, position: [0.03, 0.001, 1.6]}
      - {time: 0.02, position: [0.06, 0.0, 1.6]}
      - {time: 0.03, position: [0.09, 0.001, 1.6]}
      - {time: 0.04, position: [0.12, 0.0, 1.6]}
      - {time: 0.05, position: [0.15, 0.001, 1.6]}
      - {time: 0.06, position: [0.18, 0.0, 1.6]}
      - {time: 0.07, position: [0.18, 0.031, 1.6]}
      - {time: 0.08, position: [0.18, 0.06, 1.6]}
      - {time: 0.09, position: [0.18, 0.091, 1.6]}
sources:
  - {signal: noise, gain: -12, position: [2, 1, 1.6]}
