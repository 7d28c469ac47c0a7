name: refsynth guard
description: Annotates the edits that make a name which they left alone mean something else.
inputs:
  path:
    description: The folder that holds the program.
    default: .
  base:
    description: >-
      The commit to compare with. By default it is the target of the pull request, or the commit
      from before the push.
    default: ${{ github.event_name == 'push' && github.event.before || '' }}
  sarif:
    description: A file to write the findings to as SARIF, besides the annotations.
    default: ""
runs:
  using: composite
  steps:
    # The inputs go through the environment, so that no shell reads them as code.
    - shell: bash
      env:
        GUARD_PATH: ${{ inputs.path }}
        GUARD_BASE: ${{ inputs.base }}
        GUARD_SARIF: ${{ inputs.sarif }}
      run: '"$GITHUB_ACTION_PATH/scripts/guard-action"'
