duration: 0.6
room:
  mesh: {file: table.obj, up: z}
  materials: {default: plaster, floor: carpet}
  reflectionOrder: 2
listener: {trajectory: {line: {from: [5, 1, 1.6], to: [5, 4, 1.6], speed: 4}}}
sources:
  - {signal: noise, directivity: voice, position: [1, 2.5, 1.2]}
