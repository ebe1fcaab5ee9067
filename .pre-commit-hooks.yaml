- id: glushkov-audit
  name: glushkov audit
  description: Finds the patterns that are slow in a backtracking regex engine.
  entry: glushkov audit
  # The command is behind a feature, which `language: rust` has no way to ask for.
  language: system
  files: '(?i)\.([cm]?[jt]s|[jt]sx|py[wi]?|java|php|phtml)$'
  # It uses all cores itself.
  require_serial: true
