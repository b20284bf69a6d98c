name: meshvet
description: Check simulation mesh and measurement files, and annotate the lines at fault

inputs:
  paths:
    description: The files, folders and patterns to check, one on each line
    default: .
  args:
    description: Further options for `meshvet check`, separated by blanks
    default: ""
  sarif-file:
    description: Where to write a SARIF report as well, for code scanning
    default: ""
  executable:
    description: An installed meshvet to use; without it, cargo builds the action's own version
    default: ""

runs:
  using: composite
  steps:
    - name: Build meshvet
      if: inputs.executable == ''
      shell: bash
      # In the checked repository, its own choice of Rust toolchain would apply.
      run: |
        cd "$GITHUB_ACTION_PATH" || exit
        cargo install --locked --path . --root "$RUNNER_TEMP/meshvet"

    - name: Check the files
      shell: bash
      # Inputs arrive as variables, so that none can become part of the script.
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
        INPUT_EXECUTABLE: ${{ inputs.executable }}
      run: |
        paths=()
        shopt -s globstar 2> /dev/null || true # Bash 3 has no `**`.
        while IFS=$' \t\r' read -r path; do
          if [[ -z $path ]]; then continue; fi
          if [[ -e $path ]]; then paths+=("$path"); continue; fi
          # A pattern that fits nothing stays as it is, and fails as a missing file.
          IFS=
          # shellcheck disable=SC2206
          paths+=($path)
          unset IFS
        done <<< "$INPUT_PATHS"
        read -ra options <<< "${INPUT_ARGS//$'\n'/ }"

        check() {
          "${INPUT_EXECUTABLE:-$RUNNER_TEMP/meshvet/bin/meshvet}" check \
            "${options[@]}" "$@" -- "${paths[@]}"
        }

        if [[ -n $INPUT_SARIF_FILE ]]; then
          # Status 1 is the gate's, which the second run gives after its annotations.
          check --output-format sarif -o "$INPUT_SARIF_FILE" || [[ $? == 1 ]] || exit 2
        fi
        check --output-format github
