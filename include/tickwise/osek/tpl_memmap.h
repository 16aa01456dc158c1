/* Trampoline's applications include this around each section. Here all memory is alike. */
