test(
  'wide',
  executable(
    'wide_test',
    'circuit_match_test.cpp',
    'near_match_test.cpp',
    dependencies: [boolmatch_private_dep, circuit_fuzz_dep, gtest_dep],
    override_options: test_options,
  ),
  timeout: 600,
)
