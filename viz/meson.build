subdir('trace')
subdir('timeline')
subdir('chart')
subdir('export')
