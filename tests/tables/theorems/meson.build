test(
  'theorems',
  executable(
    'theorems_test',
    'fuzzing_test.cpp',
    'theorems_test.cpp',
    dependencies: [boolmatch_private_dep, gtest_dep],
    override_options: test_options,
  ),
  timeout: 120,
)
