# For stations/platform.yaml. The second train is given the track as the first gives it up.
format: 1
name: Headway with moving block

stock:
  commuter: {length: 200, speed: 90, acceleration: 0.8, braking: 0.9}

trains:
  first:  {stock: commuter, enter: A, at: 08:00, stops: [{edge: platform, position: 220, dwell: 30}], leave: B}
  second: {stock: commuter, enter: A, at: 08:05, stops: [{edge: platform, position: 220, dwell: 30}], leave: B}

close_up: second        # start it as early as it can go without being slowed by the first
