# JR East's in-station machine, corrected. One runs for each warning route: a signal's way to the road.
#
# Transitions 1 to 9 and `a`, and the forced safe control of `otherwise`, are published, with the states that they leave
# by our reading. Those with names are ours: they close the gaps that the checker finds in the rest.
format: 1
name: in-station
one_for_each: warning_route
inputs:
  by_telegram: [occupied, reserved, anomaly, turned]
  wired: [link_lost]
states:
  idle: []
  armed: []
  alarm: [alarm]
  watch: [alarm]
otherwise: watch
transitions:
  1: {from: idle, on: route_reserved, when: not occupied, to: armed}
  a: {from: idle, on: route_reserved, when: occupied, to: alarm}
  2: {from: armed, on: route_released, to: idle}
  3: {from: armed, on: train_enters, to: alarm}
  4: {from: alarm, on: train_leaves, when: reserved, to: armed}
  5: {from: alarm, on: train_leaves, when: not reserved, to: idle}
  6: {from: alarm, on: anomaly_begins, to: watch}
  7: {from: watch, on: any, when: not (occupied or anomaly or link_lost or reserved), to: idle}
  9: {from: armed, on: anomaly_begins, to: watch}

  no_route: {from: idle, on: [train_enters, train_leaves, route_released, train_restarts], to: stay}
  sounding: {from: alarm, on: [route_reserved, route_released, train_turns, train_restarts], to: stay}
  turned_inside: {from: idle, on: train_turns, to: alarm}
  idle_anomaly: {from: idle, on: anomaly_begins, to: watch}
  link_fails: {from: [idle, armed, alarm], on: telegrams_lost, to: watch}
  watching: {from: watch, on: any, when: occupied or anomaly or link_lost, to: stay}
  watch_ends_armed: {from: watch, on: any, when: reserved and not (occupied or anomaly or link_lost), to: armed}
