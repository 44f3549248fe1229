module_sources = files(
  'classes.cpp',
  'encoder.cpp',
  'enumerate.cpp',
  'prover.cpp',
  'solve.cpp',
  'sweep.cpp',
  'window.cpp',
)
