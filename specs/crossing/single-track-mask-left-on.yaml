# UNSAFE. When a train from a turns back short of the road, the alarm ends but the mask stays on the far detector.
format: 1
name: single-track-mask-left-on
extends: single-track
transitions:
  back_towards_a: {from: alarm_from_a, on: train_turns, when: not road, to: masking_b}
  backing_out: {from: masking_b, on: start_a_off, to: stay}
