# It searches folders instead of taking the changed files: those may be scenarios, and a changed spec affects all stations.
- id: interlock-fv
  name: Verify the stations
  description: Refuse a commit unless every station is proved safe.
  language: python
  entry: interlock-fv verify
  args: [--strict, .]
  pass_filenames: false
  files: (?i)\.(ya?ml|json|xml|railmlx?|railjson|osm|pbf|bahn|csv|tsv|txt|xls[xm])$
