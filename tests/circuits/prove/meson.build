test(
  'prove',
  executable(
    'prove_test',
    'algebra_test.cpp',
    'enumeration_test.cpp',
    'prover_test.cpp',
    'solve_test.cpp',
    dependencies: [boolmatch_private_dep, gtest_dep],
    override_options: test_options,
  ),
  timeout: 300,
)
