- id: clonehound
  name: No added clones
  description: Fails a commit that adds duplicated code
  language: rust
  entry: clonehound check --staged
  types: [text]
  require_serial: true
- id: clonehound-installed
  name: No added clones
  description: The same, with the clonehound on the PATH, so that nothing is built
  language: system
  entry: clonehound check --staged
  types: [text]
  require_serial: true
