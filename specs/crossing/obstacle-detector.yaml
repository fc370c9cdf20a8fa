# An obstacle detector watches the road for as long as the barriers are down. An alarm ends its maintenance mode.
format: 1
name: obstacle-detector
one_for_each: detector
inputs:
  wired: [alarm, down, maintenance]
states:
  resting: []
  watching: [watch]
  maintenance: []
transitions:
  start: {from: resting, on: barriers_down, to: watching}
  stop: {from: watching, on: barriers_rise, to: resting}
  alarm_follows: {from: [resting, watching], on: [alarm_starts, alarm_stops], to: stay}
  enter_maintenance: {from: resting, on: maintenance_begins, to: maintenance}
  leave_maintenance: {from: maintenance, on: maintenance_ends, to: resting}
  train_coming: {from: maintenance, on: alarm_starts, to: resting}
  switch_reset: {from: [resting, watching], on: maintenance_ends, to: stay}
