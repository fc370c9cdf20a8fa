# Fails a change unless the station is proved, with no warning and no assumed value.
name: Verify the station
on: [push, pull_request]
permissions:
  contents: read
jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      # Set the repository variable INTERLOCK_FV_SOURCE to where pip finds your copy of interlock-fv:
      # a git+https:// address with a tag, or the path of a wheel in this repository.
      - name: Install interlock-fv
        env:
          SOURCE: ${{ vars.INTERLOCK_FV_SOURCE }}
        run: pip install "${SOURCE:?set the repository variable INTERLOCK_FV_SOURCE}"
      - run: interlock-fv verify station.yaml --strict --json result.json
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: verification-result
          path: result.json
