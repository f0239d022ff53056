# A guide talks his way out of the north transept of a cross-shaped church, where you cannot see him,
# and across in front of you. At first his voice comes only round the corner and off the walls.
duration: 19

room:
  floorPlan: [[0, 6], [20, 6], [20, 0], [28, 0], [28, 6], [36, 6], [36, 15], [28, 15], [28, 21], [20, 21], [20, 15], [0, 15]]
  height: 11
  materials: {walls: 0.09, wall5: glass, floor: 0.2, ceiling: wood-panel}
  reflectionOrder: 4

listener:
  position: [17, 11.5, 1.6]

sources:
  - name: guide
    audio: sounds/guest2.wav
    loop: true
    directivity: voice
    orientation: forward
    trajectory:
      keyframes:
        - {time: 0, position: [21.5, 20, 1.7]}
        - {time: 6, position: [21.5, 14, 1.7]}
        - {time: 11, position: [18.8, 11, 1.7]}
        - {time: 19, position: [13, 8, 1.7]}

output: {normalize: -3}
