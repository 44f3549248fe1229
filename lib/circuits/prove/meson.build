module_sources = files(
  'adders.cpp',
  'algebra.cpp',
  'classes.cpp',
  'cover.cpp',
  'encoder.cpp',
  'enumerate.cpp',
  'polynomial.cpp',
  'prover.cpp',
  'solve.cpp',
  'sweep.cpp',
  'traces.cpp',
  'window.cpp',
)
