module_sources = files(
  'classifier.cpp',
)
