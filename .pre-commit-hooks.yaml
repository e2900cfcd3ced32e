# For the pre-commit framework. git-ifc itself must be installed; see docs/compaction.md.
- id: git-ifc-check
  name: git ifc check
  description: Refuse IFC models that are unreadable, newly unsound or too redundant.
  entry: git-ifc check --
  language: system
  files: (?i)\.ifc(zip)?$
  # It uses every core itself.
  require_serial: true
