module_sources = files(
  'fewest_inverters.cpp',
  'filters.cpp',
  'graph_filter.cpp',
  'matcher.cpp',
  'partners.cpp',
  'phase1_minterms.cpp',
  'phase2_sensitivity.cpp',
  'phase3_domains.cpp',
  'phase4_form.cpp',
  'phase4_signatures.cpp',
  'pin_group.cpp',
)
