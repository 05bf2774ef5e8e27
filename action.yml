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
    # Where there is none, it gives the key under which a build of these sources is cached.
    - name: Download a released Clonehound
      id: download
      shell: bash
      env:
        REPOSITORY: ${{ github.server_url }}/${{ github.action_repository }}
        TAG: ${{ github.action_ref }}
      run: |
        command -v clonehound || (
          echo "$RUNNER_TEMP/clonehound/bin" >>"$GITHUB_PATH"
          cd "$GITHUB_ACTION_PATH"
          bash packaging/download.sh "$REPOSITORY" "$TAG" "$RUNNER_TEMP/clonehound/bin" && exit
          [ $? = 3 ] || exit 2
          sources=$(find Cargo.* build.rs src web migrations examples/demo -type f | LC_ALL=C sort |
            xargs git hash-object | git hash-object --stdin)
          echo "key=clonehound-${ImageOS:-$RUNNER_OS}-$RUNNER_ARCH-$sources" >>"$GITHUB_OUTPUT"
        )
    - name: Restore an earlier build
      id: restore
      if: steps.download.outputs.key
      uses: actions/cache/restore@v4
      with:
        key: ${{ steps.download.outputs.key }}
        path: ${{ runner.temp }}/clonehound
    - name: Build Clonehound
      shell: bash
      run: command -v clonehound || cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/clonehound"
    # At once, since a check that fails would keep a later step from saving it.
    - name: Save the build
      if: steps.download.outputs.key && steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        key: ${{ steps.download.outputs.key }}
        path: ${{ runner.temp }}/clonehound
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
        PULL_BASE: ${{ github.event.pull_request.base.sha }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
        BEFORE: ${{ github.event.before }}
        CI_DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: |
        repository=$FOLDER
        [ -d "$repository" ] || repository=$(dirname -- "$FOLDER")
        commit() { git -C "$repository" rev-parse --quiet --verify --end-of-options "$1^{commit}"; }
        if [ -n "${GITHUB_BASE_REF:-}" ] && [ "$SINCE" = "${PULL_BASE:-$SINCE}" ]; then
          # A pull request is checked out as a merge with the base's tip, which can be newer than
          # the event says.
          if merged=$(commit HEAD^2) && [ "$merged" = "${PULL_HEAD:-$merged}" ]; then
            SINCE=HEAD^1
          elif commit "origin/$GITHUB_BASE_REF" >/dev/null; then
            SINCE=origin/$GITHUB_BASE_REF
          fi
        elif [[ $SINCE =~ ^[0-9a-f]{40,64}$ && $SINCE = "${BEFORE-$SINCE}" ]] &&
          ! git -C "$repository" merge-base --is-ancestor "$SINCE" HEAD 2>/dev/null; then
          # A new branch, or a force push. From the old tip of a rebased branch, the change would
          # include others' commits. An empty SINCE stands for the default branch.
          if [ "${GITHUB_REF_NAME:-}" != "${CI_DEFAULT_BRANCH:-}" ]; then
            SINCE=
          elif ! commit "$SINCE" >/dev/null; then
            git -C "$repository" fetch --quiet origin "$SINCE" 2>/dev/null || SINCE=
          fi
        fi
        clonehound check --since="$SINCE" --format github \
          ${SERVER:+"--server=$SERVER"} ${CORPUS:+"--corpus=$CORPUS"} \
          ${FOREIGN_CORPUS:+"--foreign-corpus=$FOREIGN_CORPUS"} -- "$FOLDER"
