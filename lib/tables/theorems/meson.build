module_sources = files(
  'as_printed.cpp',
  'cases.cpp',
  'census.cpp',
  'claims.cpp',
  'definitions.cpp',
  'measures.cpp',
  'plot.cpp',
  'power.cpp',
  'ranking.cpp',
  'report.cpp',
)
