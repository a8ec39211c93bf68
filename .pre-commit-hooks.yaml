# pre-commit's `language: rust` would ignore Cargo.lock. The wheel's build holds to it.
- id: packspec-check
  name: packspec check
  description: Validates specs and their written layouts. It builds packspec once, which needs Rust.
  entry: packspec check --format short
  language: python
  files: \.pack$
  types: [text]
  require_serial: true

- id: packspec-fmt
  name: packspec fmt
  description: Formats specs in place. It builds packspec once, which needs Rust.
  entry: packspec fmt
  language: python
  files: \.pack$
  types: [text]
  require_serial: true

- id: packspec-check-system
  name: packspec check
  description: Validates specs and their written layouts, with the packspec that is on the PATH.
  entry: packspec check --format short
  language: system
  files: \.pack$
  types: [text]
  require_serial: true

- id: packspec-fmt-system
  name: packspec fmt
  description: Formats specs in place, with the packspec that is on the PATH.
  entry: packspec fmt
  language: system
  files: \.pack$
  types: [text]
  require_serial: true
