hosted += files('context.c', 'costs.c', 'lines.c', 'machine.c', 'port.c')
hosted += files(portable_switch ? 'switch_portable.c' : 'switch_x86_64.S')
