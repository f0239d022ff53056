duration: 0.6
room:
  floorPlan: [[0, 0], [7, 0], [7, 6], [1, 6], [1, 9], [0, 9]]
  height: 3
  materials: {default: brick, ceiling: tapestry-heavy}
  reflectionOrder: 2
listener: {position: [4.2, 2.9, 1.6]}
sources:
  - {signal: pink, gain: -12, position: [2, 1.5, 1.2]}
  - {signal: clicks, position: [0.5, 8.5, 1.2]}
