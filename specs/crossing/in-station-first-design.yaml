# JR East's in-station machine as first designed. It expects the signal to clear before the train enters, and is UNSAFE.
#
# The numbers are the published ones. The publication gives each transition's target and condition; the states that
# they leave are our reading. Transition 8 is left out, as the state that it leaves is not known.
format: 1
name: in-station-first-design
one_for_each: warning_route
inputs:
  by_telegram: [occupied, reserved, anomaly]
states:
  idle: []
  armed: []
  alarm: [alarm]
  watch: [alarm]
transitions:
  1: {from: idle, on: route_reserved, when: not occupied, to: armed}
  2: {from: armed, on: route_released, to: idle}
  3: {from: armed, on: train_enters, to: alarm}
  4: {from: alarm, on: train_leaves, when: reserved, to: armed}
  5: {from: alarm, on: train_leaves, when: not reserved, to: idle}
  6: {from: alarm, on: anomaly_begins, to: watch}
  7: {from: watch, on: [anomaly_ends, train_leaves], when: not anomaly and not occupied and not reserved, to: idle}
  9: {from: armed, on: anomaly_begins, to: watch}
  # Our reading of what the design ignores on purpose.
  no_route: {from: idle, on: [train_enters, train_leaves], to: stay}
  sounding: {from: alarm, on: [route_reserved, route_released], to: stay}
