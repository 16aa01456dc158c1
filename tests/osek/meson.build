foreach topic : ['applications', 'conformance', 'hooks', 'user_code']
  script_tests += {'osek-' + topic.replace('_', '-'): files('test_' + topic + '.py')}
endforeach
broken += {'osek-application-ceiling': 'kernels/osek/application/resources.c'}
