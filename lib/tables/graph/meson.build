module_sources = files(
  'graph.cpp',
  'isomorphism.cpp',
)
