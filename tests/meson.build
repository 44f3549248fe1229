# No suite is left out for want of a package: either all are built, or the set-up or `meson test` fails.
wanted = get_option('tests')
gtest_dep = dependency('gtest', main: true, required: wanted, include_type: 'system')
pytest_python = import('python').find_installation(modules: 'pytest', required: wanted)
complete = gtest_dep.found() and pytest_python.found()
foreach program : ['berkeley-abc', 'iverilog', 'xz', 'yosys']
  complete = find_program(program, required: wanted).found() and complete
endforeach
if not complete
  test('dependencies', find_program('sh'),
       args: ['-c', 'echo "The tests were not built. tests/run.sh installs what they need."; false'])
  subdir_done()
endif

# Tests spend their time in the libraries, so their own code is compiled for build speed.
test_options = ['optimization=0']

subdir('verifier')
subdir('formats')
subdir('mapping/cells')
subdir('tables/theorems')
if cadical_dep.found()
  subdir('circuits/prove')
  subdir('circuits/match')
  test('fuzz-circuits', circuit_fuzzer, timeout: 900)
  foreach subject : ['files', 'checks', 'machines']
    test(
      'fuzz-' + subject,
      pytest_python,
      args: ['-B', files('../fuzz/fuzz_' + subject + '.py')]
        + ['--matcher', boolmatch_program, '--verifier', boolmatch_verify],
      timeout: 900,
    )
  endforeach
endif
# What runs alone goes first and the long suites next, so that no core waits at the end.
test('fuzz', boolmatch_fuzz, is_parallel: false, timeout: 900, priority: 2)

test(
  'library',
  executable(
    'library_test',
    'tables/bulk/classifier_test.cpp',
    'tables/canon/canonical_test.cpp',
    'tables/canon/golden_test.cpp',
    'circuits/aig/circuit_test.cpp',
    'base/core/core_test.cpp',
    'tables/graph/isomorphism_test.cpp',
    'formats/tables_test.cpp',
    'base/kernels/kernels_test.cpp',
    'tables/match/match_test.cpp',
    'tables/signature/signatures_test.cpp',
    dependencies: [boolmatch_private_dep, verifier_dep, generators_dep, gtest_dep],
    override_options: test_options,
  ),
  timeout: 600,
)
test(
  'allocation',
  executable(
    'allocation_test',
    'tables/canon/allocation_test.cpp',
    dependencies: [generators_dep, gtest_dep],
    override_options: test_options,
  ),
  timeout: 600,
)

pytest_suites = {'programs': [], 'release/test_commands_v1.py': []}
if get_option('test_data') != ''
  pytest_suites += {'data': ['--data', get_option('test_data')]}
endif
foreach suite, options : pytest_suites
  test(
    suite.split('/')[0],
    pytest_python,
    args: ['-B', '-m', 'pytest', '-q', '-p', 'no:cacheprovider', meson.current_source_dir() / suite]
      + ['--build=' + meson.project_build_root()] + options,
    depends: [
      boolmatch_program,
      boolmatch_verify,
      boolmatch_fuzz,
      fuzzer_link,
      boolmatch_library.get_shared_lib(),
      verifier_lib.get_shared_lib(),
    ],
    timeout: 900,
    priority: 1,
  )
endforeach

subdir('c')
subdir('release')
subdir('packaging')
subdir('python')
