name: Clonehound
description: Fails a pull request that adds duplicated code
inputs:
  since:
    description: The change is all since the merge base with this commit
    default: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
  path:
    description: The folder to check. Without a server, it is compared only with itself.
    default: .
  server:
    description: The address of a Clonehound server, to check against other repositories
  token:
    description: A token with the right `check`
  corpus:
    description: This repository's corpus on that server
  foreign-corpus:
    description: Other corpora on that server, separated by commas
runs:
  using: composite
  steps:
    - name: Install Clonehound
      shell: bash
      run: command -v clonehound || cargo install --locked --path "$GITHUB_ACTION_PATH"
    - name: Check for added clones
      shell: bash
      # Inputs pass through the environment, so that none is ever read as shell code.
      env:
        SINCE: ${{ inputs.since }}
        FOLDER: ${{ inputs.path }}
        SERVER: ${{ inputs.server }}
        CLONEHOUND_TOKEN: ${{ inputs.token }}
        CORPUS: ${{ inputs.corpus }}
        FOREIGN_CORPUS: ${{ inputs.foreign-corpus }}
      run: >-
        clonehound check --since="$SINCE" --format github
        ${SERVER:+"--server=$SERVER"} ${CORPUS:+"--corpus=$CORPUS"}
        ${FOREIGN_CORPUS:+"--foreign-corpus=$FOREIGN_CORPUS"} -- "$FOLDER"
