# Severity and frequency for `interlock-fv stpa STATION --ratings FILE`. These values are made up to show the form.
# Copy the file, and put your own railway's judgement in their place.
format: 1

severity:               # catastrophic, critical, marginal or insignificant
  H1: catastrophic
  H2: catastrophic
  H3: critical
  LC-H1: catastrophic
  LC-H2: catastrophic
  LC-H3: critical
  LC-H4: insignificant
  LC-H5: insignificant

frequency:              # frequent, probable, occasional, remote, improbable or incredible
  design_error: incredible      # for each unsafe control action that is not listed by its own name
  wrong_train_length: remote
  wrong_position: improbable
  false_detection: incredible
  stale_authority: incredible
  drive_stuck_on: incredible
  overrun: improbable

probability:            # of each failure mode, for the exported fault trees
  wrong_train_length: 1e-4
  wrong_position: 1e-6
  false_detection: 1e-8
  stale_authority: 1e-8
  drive_stuck_on: 1e-8
  overrun: 1e-6

matrix:       # catastrophic  critical      marginal      insignificant
  frequent:   [unacceptable, unacceptable, unacceptable, undesirable]
  probable:   [unacceptable, unacceptable, undesirable,  undesirable]
  occasional: [unacceptable, undesirable,  undesirable,  acceptable]
  remote:     [undesirable,  undesirable,  acceptable,   acceptable]
  improbable: [undesirable,  acceptable,   acceptable,   acceptable]
  incredible: [acceptable,   acceptable,   acceptable,   acceptable]
