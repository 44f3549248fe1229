module_sources = files(
  'census.cpp',
  'enumerate.cpp',
)
