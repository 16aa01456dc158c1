script_tests += {
  'chains': files('test_chains.py'),
  'engines': files('test_engines.py'),
  'network': files('test_network.py'),
}
broken += {'inbox-counts-late': 'kernels/common/inbox.c'}
