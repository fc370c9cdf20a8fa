# Closed loop, with the logic at the crossing. A train whose path leads over the road calls from its start point, and
# its authority ends at the road until "closed and clear" comes back. A lost telegram leaves it stopped short.
format: 1
name: closed-loop-distributed
one_for_each: warning_route
inputs:
  by_telegram: [calling]
  wired: [down]
states:
  open: []
  closing: [alarm]
  closed: [alarm, closed_and_clear]
transitions:
  call: {from: open, on: train_calls, when: not down, to: closing}
  call_when_down: {from: open, on: train_calls, when: down, to: closed}
  confirm: {from: closing, on: barriers_down, to: closed}
  release: {from: [closing, closed], on: call_ends, to: open}
  other_track: {from: open, on: [barriers_down, barriers_rise], to: stay}
