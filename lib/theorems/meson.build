module_sources = files(
  'as_printed.cpp',
  'cases.cpp',
  'claims.cpp',
  'definitions.cpp',
  'power.cpp',
  'report.cpp',
)
