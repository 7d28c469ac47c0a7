- id: refsynth-guard
  name: refsynth guard
  description: Finds the names that a change has made mean something else. Needs refsynth on the PATH.
  entry: refsynth guard
  language: system
  pass_filenames: false
  # A commit that only deletes a file matches no pattern of files.
  always_run: true
  stages: [pre-commit, pre-merge-commit]
