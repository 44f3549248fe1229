verifier_tests = executable(
  'verifier-tests',
  'arithmetic_test.cpp',
  'circuits_test.cpp',
  'claims_test.cpp',
  'designs_test.cpp',
  'streams_test.cpp',
  'wirings_test.cpp',
  dependencies: [verifier_dep, gtest_dep],
  override_options: test_options,
)
test('verifier', verifier_tests, timeout: 300)

test(
  'verifier-independence',
  find_program('test_independence.py'),
  args: [meson.project_source_root(), meson.project_build_root()],
  depends: [boolmatch_verify, verifier_lib.get_shared_lib()],
)
