/* This file is yours: name your kernel's header here. */
#include "Os.h"
