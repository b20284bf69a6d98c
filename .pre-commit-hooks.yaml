# Neither hook has a `files` pattern, since a DIAdem data file may have any extension and a VISART
# file none. `--skip-unknown` picks out the files that meshvet knows.
#
# A user's `args` replace the default ones, so the options that must stay are in `entry`. The `--`
# keeps a file's name from being taken for an option.
#
# pre-commit's default `types` leave out links, and its default `stages` take in the commit message.

- id: meshvet
  name: meshvet
  description: Check mesh and measurement files with a meshvet that is built from source
  language: rust
  entry: meshvet check --force-exclude --skip-unknown
  args: ["--"]
  require_serial: true
  types: []
  types_or: [file, symlink]
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"

- id: meshvet-system
  name: meshvet
  description: Check mesh and measurement files with the meshvet that is on the PATH
  language: system
  entry: meshvet check --force-exclude --skip-unknown
  args: ["--"]
  require_serial: true
  types: []
  types_or: [file, symlink]
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"
