module_sources = files(
  'bound_claims.cpp',
  'bounds.cpp',
  'by_cofactors.cpp',
  'by_points.cpp',
  'match.cpp',
  'one_word.cpp',
  'output_pairs.cpp',
  'problem.cpp',
  'small_wirings.cpp',
)
