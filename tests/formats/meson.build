test(
  'design',
  executable(
    'design_test',
    'netlists_test.cpp',
    'notations_test.cpp',
    'readers_test.cpp',
    dependencies: [boolmatch_private_dep, gtest_dep],
    override_options: test_options,
  ),
)
