# A speaker on the stage of a small hall and a visitor who walks round the back, for 5.1 loudspeakers at broadcast loudness.
# Render it with `-o surround.flac` for FLAC.
duration: 12

room:
  shoebox: [18, 12, 6]
  materials: {walls: wood-panel, floor: seats, ceiling: plaster}

listener:
  position: [9, 6, 1.3]

sources:
  - name: speaker
    audio: sounds/voice.wav
    loop: true
    directivity: voice
    position: [14, 6, 2.2]
    orientation: {yaw: 180}
    level: {lufs: -24}
  - name: visitor
    audio: sounds/guest4.wav
    loop: true
    start: 1
    trajectory:
      circle: {center: [9, 6, 1.7], radius: 4, speed: 1.2, startAzimuth: 80}
    level: {snr: -4, against: speaker}
  - name: air
    signal: pink
    diffuse: true
    fade: 1
    level: {rms: -66}

output:
  layout: speakers
  speakers: "5.1"
  normalize: {lufs: -23}
