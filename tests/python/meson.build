# The interpreter cannot load a module that was built with a sanitizer.
if not with_python or get_option('b_sanitize') != 'none'
  subdir_done()
endif

python_environment = {'PYTHONPATH': python_path, 'PYTHONDONTWRITEBYTECODE': '1'}
foreach part : ['api', 'checks', 'distributed', 'stubs']
  test(
    'python-' + part,
    python,
    args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', files('test_@0@.py'.format(part)),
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
