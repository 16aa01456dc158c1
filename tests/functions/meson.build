foreach topic : ['ports', 'values']
  script_tests += {'functions-' + topic: files('test_' + topic + '.py')}
endforeach
