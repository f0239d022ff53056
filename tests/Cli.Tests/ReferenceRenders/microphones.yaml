sampleRate: 16000
duration: 0.7
room: {shoebox: [6, 5, 3], reflectionOrder: 1, reverb: {rt60: 0.4}}
listener: {position: [3, 2, 1.5], orientation: {yaw: 20}}
sources:
  - {name: talk, signal: noise, fade: 0.1, level: {lufs: -30}, trajectory: {line: {from: [1, 1, 1], to: [5, 4, 2], speed: 3}}}
  - {signal: sweep, diffuse: true, level: {snr: -10, against: talk}}
output:
  microphones: [{position: [0, 0.1, 0], directivity: cardioid}, {position: [0.2, 0, 0]}, {position: [0, 0, 0.05]}]
