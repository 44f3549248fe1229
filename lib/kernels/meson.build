module_sources = files(
  'gates.cpp',
  'kernels.cpp',
)
