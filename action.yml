name: interlock-fv
description: Prove railway stations' interlocking data safe, and fail the job unless every one is.
inputs:
  paths:
    description: Station files and folders, one on each line.
    default: .
  strict:
    description: Unless this is false, a warning or an assumed value also fails the job.
    default: "true"
  options:
    description: More options for `interlock-fv verify`, one on each line, such as --timeout=300.
    default: ""
  reports:
    description: The folder for result.json, report.html, junit.xml and result.sarif.
    default: interlock-fv-reports
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.11"
        update-environment: false
    - name: Install interlock-fv
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -m venv "$RUNNER_TEMP/interlock-fv"
        "$RUNNER_TEMP/interlock-fv/bin/pip" install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH"
    # Inputs reach the script as variables, so the shell never reads them as code.
    - name: Verify
      shell: bash
      env:
        PATHS: ${{ inputs.paths }}
        STRICT: ${{ inputs.strict }}
        OPTIONS: ${{ inputs.options }}
        REPORTS: ${{ inputs.reports }}
      run: |
        mkdir -p -- "$REPORTS"
        arguments=(--json "$REPORTS/result.json" --html "$REPORTS/report.html")
        arguments+=(--junit "$REPORTS/junit.xml" --sarif "$REPORTS/result.sarif")
        if [ "$STRICT" != false ]; then arguments+=(--strict); fi
        while read -r line; do
          if [ -n "$line" ]; then arguments+=("$line"); fi
        done <<< "$OPTIONS"$'\n--\n'"$PATHS"
        "$RUNNER_TEMP/interlock-fv/bin/interlock-fv" verify "${arguments[@]}"
