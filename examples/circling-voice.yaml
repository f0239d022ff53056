# A voice walks once round you in a living room, and says where it is. Listen on headphones.
room:
  shoebox: [7, 5.5, 2.8]
  materials: {walls: wood-panel, wall1: glass, floor: wool-carpet, ceiling: 0.25}
  reflectionOrder: 4

listener:
  position: [3.3, 2.6, 1.6]

sources:
  - name: voice
    audio: sounds/voice.wav
    gain: -6
    trajectory:
      circle: {center: [3.3, 2.6, 1.6], radius: 1.2, speed: 0.95, startAzimuth: -20}
