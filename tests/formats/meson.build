test(
  'design',
  executable(
    'design_test',
    'readers_test.cpp',
    dependencies: [boolmatch_private_dep, gtest_dep],
    override_options: test_options,
  ),
)
