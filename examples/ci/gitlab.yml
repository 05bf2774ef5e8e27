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
    - clonehound check --since "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --format gitlab --output code-quality.json
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
