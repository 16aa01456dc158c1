hosted += files()
