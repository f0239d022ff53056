sampleRate: 16000
duration: 0.5
room: {shoebox: [6, 5, 3], reflectionOrder: 1, reverb: {rt60: 0.4}}
sources:
  - {signal: noise, trajectory: {line: {from: [1, 1, 1], to: [5, 4, 2], speed: 3}}}
  - {signal: pink, diffuse: true}
output: {speakers: 7.1.4, normalize: {lufs: -23}}
