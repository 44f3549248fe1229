module_sources = files(
  'census.cpp',
  'disjoint_paths.cpp',
  'enumerate.cpp',
  'find.cpp',
  'net_names.cpp',
  'seeker.cpp',
)
