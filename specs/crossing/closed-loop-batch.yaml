# Closed loop, central and in a batch. Before a train departs, the centre sends each crossing its start time, worked
# out at line speed and updated as the train runs, and each must acknowledge it. The crossing starts by its own clock.
# Authority still ends at the road until "closed and clear" comes back.
format: 1
name: closed-loop-batch
one_for_each: warning_route
inputs:
  by_telegram: [reserved]
  wired: [timer, down]
states:
  open: []
  scheduled: [acknowledge]
  closing: [alarm, acknowledge]
  closed: [alarm, acknowledge, closed_and_clear]
transitions:
  schedule: {from: open, on: route_reserved, to: scheduled}
  start: {from: scheduled, on: start_time_comes, when: not down, to: closing}
  already_down: {from: scheduled, on: start_time_comes, when: down, to: closed}
  confirm: {from: closing, on: barriers_down, to: closed}
  release: {from: [scheduled, closing, closed], on: route_released, to: open}
  forget: {from: open, on: start_time_withdrawn, to: stay}
  other_track: {from: [open, scheduled], on: [barriers_down, barriers_rise], to: stay}
