format: 1
extends: travel-path
drop: [cancel.at_rest]
rules:
  lever:
    availability:
      no_trains: not any(registered(t) for t in Train)
