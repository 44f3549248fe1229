module_sources = files(
  'building_blocks.cpp',
  'cliff_families.cpp',
  'families.cpp',
  'miner.cpp',
  'multi_output_families.cpp',
  'pairs.cpp',
  'shrink_pair.cpp',
  'test_matcher.cpp',
  'variations.cpp',
)
