# Detector control on single track, for one train at a time. One machine runs for each track.
#
#      start_a            road            start_b
#   ------|---------------[  ]---------------|------      a is the side of the edge's `from` node
#
# A detector cannot tell direction, so the far one is masked until the departing train has passed it. A train that
# turns back is reported by the direction lever, and the mask changes sides with it.
format: 1
name: single-track
one_for_each: track
inputs:
  wired: [start_a, start_b, road, turned]
states:
  idle: []
  alarm_from_a: [alarm]
  alarm_from_b: [alarm]
  masking_a: []
  masking_b: []
transitions:
  start_from_a: {from: idle, on: start_a_on, to: alarm_from_a}
  start_from_b: {from: idle, on: start_b_on, to: alarm_from_b}
  passing:
    from: [alarm_from_a, alarm_from_b]
    on: [start_a_on, start_a_off, start_b_on, start_b_off, road_on, train_restarts]
    to: stay
  stop_towards_b: {from: alarm_from_a, on: road_off, to: masking_b}
  stop_towards_a: {from: alarm_from_b, on: road_off, to: masking_a}
  masked_a: {from: masking_a, on: [start_a_on, train_restarts], to: stay}
  masked_b: {from: masking_b, on: [start_b_on, train_restarts], to: stay}
  unmask_a: {from: masking_a, on: start_a_off, to: idle}
  unmask_b: {from: masking_b, on: start_b_off, to: idle}
  back_towards_a: {from: alarm_from_a, on: train_turns, when: not road, to: masking_a}
  back_towards_b: {from: alarm_from_b, on: train_turns, when: not road, to: masking_b}
  turn_on_road_a: {from: alarm_from_a, on: train_turns, when: road, to: alarm_from_b}
  turn_on_road_b: {from: alarm_from_b, on: train_turns, when: road, to: alarm_from_a}
  return_from_a: {from: masking_a, on: train_turns, to: alarm_from_a}
  return_from_b: {from: masking_b, on: train_turns, to: alarm_from_b}
