# Set the variable CLONEHOUND_IMAGE to an image built from Clonehound's Dockerfile.
clonehound:
  image:
    name: $CLONEHOUND_IMAGE
    entrypoint: [""]
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: "0"
  script:
    - git config --global --add safe.directory "$PWD"
    # A merged-results pipeline checks out a merge with the target's tip, and only it names that tip.
    - since=${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-$CI_MERGE_REQUEST_DIFF_BASE_SHA}
    - clonehound check --since "$since" --format gitlab --output code-quality.json
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
