subdir('buffers')
subdir('locks')
