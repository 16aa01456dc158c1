#include <tickwise/osek/application.h>
