# Fails a change unless every station in the repository is proved, with no warning and no assumed value.
name: Verify the stations
on: [push, pull_request]
permissions:
  contents: read
  actions: read
  security-events: write
jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # Set the repository variable INTERLOCK_FV_SOURCE to where pip finds your copy of interlock-fv:
      # a git+https:// address with a tag, or the path of a wheel in this repository.
      - name: Install interlock-fv
        env:
          SOURCE: ${{ vars.INTERLOCK_FV_SOURCE }}
        run: pip install "${SOURCE:?set the repository variable INTERLOCK_FV_SOURCE}"
      - run: interlock-fv verify . --strict --json result.json --html report.html --junit junit.xml --sarif result.sarif
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: verification-result
          path: |
            result.json
            report.html
            junit.xml
      # Marks the lines at fault in a pull request. Not every repository has code scanning, so this step may fail.
      - uses: github/codeql-action/upload-sarif@v4
        if: always()
        continue-on-error: true
        with:
          sarif_file: result.sarif
          category: interlock-fv
