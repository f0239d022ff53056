# A light aircraft passes from left to right at 215 km/h, 20 m up. Its pitch falls as it goes by, and
# the air takes its treble while it is far away.
duration: 14
air: {temperature: 15, humidity: 40}

sources:
  - name: aircraft
    audio: sounds/engine.wav
    loop: true
    trajectory:
      line: {from: [15, 420, 20], to: [15, -500, 20], speed: 60}

output: {normalize: -3}
