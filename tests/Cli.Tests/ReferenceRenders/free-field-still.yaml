duration: 0.6
sources:
  - {signal: pink, gain: -12, position: [2, 1.5, 1.2]}
