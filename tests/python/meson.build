# The interpreter cannot load a module that was built with a sanitizer.
if not with_python or get_option('b_sanitize') != 'none'
  subdir_done()
endif

python_environment = {'PYTHONPATH': python_path, 'PYTHONDONTWRITEBYTECODE': '1'}
python_suites = {'release': '../release/test_python_v1.py'}
foreach part : ['api', 'checks', 'distributed', 'powers', 'stubs']
  python_suites += {part: 'test_@0@.py'.format(part)}
endforeach
foreach part, suite : python_suites
  test(
    'python-' + part,
    python,
    args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', files(suite),
           '--build=' + meson.project_build_root()],
    env: python_environment,
    depends: [python_package, boolmatch_program],
    timeout: 300,
  )
endforeach
test(
  'python-example',
  example,
  args: [library_page, 'python', 'run', python.full_path(), example_sources['python']],
  env: python_environment,
  depends: python_package,
)
