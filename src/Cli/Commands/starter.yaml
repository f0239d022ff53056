# yaml-language-server: $schema=scene.schema.json
#
# Lengths are in metres, times in seconds, angles in degrees. x is forward, y is left, z is up.
# `renderfarm validate` checks this file, `render` makes its sound, and `report` draws it.
version: 1
duration: 10                  # not needed when every source ends by itself, as a recording does

room:                         # or `outdoor: {ground: grass}`, or neither for open space
  shoebox: [8, 6, 3]          # or a `floorPlan` with a `height`, or a `mesh`
  materials:                  # a name from `renderfarm materials`, or the share of sound absorbed
    walls: wood-panel
    floor: wool-carpet
    ceiling: 0.2
  reflectionOrder: 3          # bounces that are followed one by one; the reverb supplies the rest
  # reverb: {rt60: 0.8}       # sets the decay time, which is otherwise traced from the materials

listener:
  position: [3.8, 2.9, 1.6]
  orientation: {yaw: 0}       # positive turns left
  # hrtf: {set: mine.sofa}    # the built-in head is KEMAR

sources:
  - name: ticker
    signal: {type: clicks, frequency: 6}
    # audio: speech.wav       # your own recording, in place of `signal`
    # loop: true
    gain: -3                  # decibels
    trajectory:               # or a `line`, a `spiral`, `keyframes`, or a CSV `file`
      circle: {center: [3.8, 2.9, 1.6], radius: 1.6, speed: 1}

  - name: hiss
    signal: pink
    gain: -22
    position: [7, 1, 1.2]

output:
  layout: binaural            # or omni, or ambisonics
  normalize: -3               # the peak in dBFS; false keeps the physical level
