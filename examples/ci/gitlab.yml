clonehound:
  # Rust is needed only if the version has no released binary.
  image: rust:1.95
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: "0"
    TOOL_REPOSITORY: https://github.com/OWNER/clonehound
    # A tag or a full commit id. A branch would stay as it was when the cache was filled.
    TOOL_VERSION: v0.2.0
  cache:
    key: clonehound-$TOOL_VERSION
    paths: [.clonehound-tool]
    when: always
  before_script:
    - export PATH=$PWD/.clonehound-tool/bin:$PATH
    - |
      command -v clonehound || (
        tool=$PWD/.clonehound-tool
        cd "$(mktemp -d)"
        git init --quiet
        git fetch --quiet --depth 1 "$TOOL_REPOSITORY" "$TOOL_VERSION"
        git checkout --quiet FETCH_HEAD
        bash packaging/download.sh "$TOOL_REPOSITORY" "$TOOL_VERSION" "$tool/bin" && exit
        [ $? = 3 ] || exit 2
        cargo install --locked --path . --root "$tool"
      )
  script:
    - git config --global --add safe.directory "$PWD"
    # A merged-results pipeline checks out a merge with the target's tip, and only it names that tip.
    - since=${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-$CI_MERGE_REQUEST_DIFF_BASE_SHA}
    - clonehound check --since "$since" --format gitlab --output code-quality.json
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
