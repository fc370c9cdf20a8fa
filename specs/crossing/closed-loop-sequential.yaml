# Closed loop, central and sequential. The centre tracks each train, and closes each crossing as the train reaches its
# start point. Authority ends at the road until "closed and clear" comes back, and the alarm lasts until the centre
# releases the path, so neither a lost telegram nor a tracking anomaly can open the road.
format: 1
name: closed-loop-sequential
one_for_each: warning_route
inputs:
  by_telegram: [reserved, occupied]
  wired: [down]
states:
  open: []
  closing: [alarm]
  closed: [alarm, closed_and_clear]
transitions:
  wait: {from: open, on: any, when: not (reserved and occupied), to: stay}
  close: {from: open, on: any, when: reserved and occupied and not down, to: closing}
  already_down: {from: open, on: any, when: reserved and occupied and down, to: closed}
  confirm: {from: closing, on: barriers_down, to: closed}
  keep: {from: [closing, closed], on: [train_enters, train_leaves], to: stay}
  release: {from: [closing, closed], on: route_released, to: open}
