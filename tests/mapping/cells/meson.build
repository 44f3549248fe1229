test(
  'cells',
  executable(
    'cells_test',
    'cells_test.cpp',
    dependencies: [boolmatch_private_dep, gtest_dep],
    override_options: test_options,
  ),
)
