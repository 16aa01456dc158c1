foreach topic : ['properties', 'reference']
  script_tests += {'hsf-' + topic: files('test_' + topic + '.py')}
endforeach
