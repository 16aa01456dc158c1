freestanding += files()
