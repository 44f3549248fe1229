exports_check = find_program('exports.py')
foreach name, directory : {'boolmatch': 'lib', 'boolmatch-verifier': 'verifier'}
  library = packages[name]['library']
  test(
    name + '-exports',
    exports_check,
    args: [library.get_shared_lib(), library.get_static_lib(), meson.project_source_root() / directory / 'include'],
  )
endforeach

example = find_program('example.py')
library_page = files('../../docs/library.md')
example_sources = {}
foreach language, file : {'cpp': 'example.cpp', 'c': 'example.c', 'python': 'example.py'}
  example_sources += {
    language: custom_target(
      input: library_page,
      output: file,
      command: [example, '@INPUT@', language, 'extract'],
      capture: true,
    ),
  }
endforeach
foreach language : ['cpp', 'c']
  program = executable(
    language + '-example',
    example_sources[language],
    dependencies: [shared_matcher_dep, boost_dep],
    override_options: test_options + 'c_std=c99',
  )
  test(language + '-example', example, args: [library_page, language, 'run', program])
endforeach

test('verifier-example', executable('verifier-example', 'consumer/verify.cpp', dependencies: verifier_dep))
