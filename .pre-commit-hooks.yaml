- id: clonehound
  name: No added clones
  description: Fails a commit that adds duplicated code
  language: rust
  entry: clonehound check --staged
  types: [text]
  require_serial: true
