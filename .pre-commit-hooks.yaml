- id: bseries-check
  name: bseries check
  description: Check the claimed orders of the method files that a commit changes.
  entry: bseries check
  language: python
  files: (?i)(^|/)methods/([^./][^/]*/)*[^./][^/]*\.(ya?ml|json)$
  # One process is enough: it spreads the files over all cores itself.
  require_serial: true

- id: bseries-check-folder
  name: bseries check (folder)
  description: Check every method file at each commit, also those that use a changed file.
  entry: bseries check
  args: [methods/]
  language: python
  pass_filenames: false
  always_run: true
