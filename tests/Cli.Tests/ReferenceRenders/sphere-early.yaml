sampleRate: 24000
duration: 0.5
room: {shoebox: [6, 5, 3], reflectionOrder: 2, reverb: {rt60: 0.4}}
sources:
  - {signal: noise, position: {azimuth: 50, distance: 1}}
  - {signal: pink, trajectory: {line: {from: [1, 1, 1], to: [5, 4, 2], speed: 3}}}
output: {microphones: tetrahedral, part: early}
