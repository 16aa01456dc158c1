/* Trampoline's name for Os.h. Its applications also use AUTOSAR's names for types and storage. */
#ifndef TICKWISE_OSEK_TPL_OS_H
#define TICKWISE_OSEK_TPL_OS_H

#include <tickwise/osek/application.h>

typedef uint8_t uint8;
typedef uint16_t uint16;
typedef uint32_t uint32;
typedef int8_t sint8;
typedef int16_t sint16;
typedef int32_t sint32;

#ifndef TRUE
#define TRUE 1
#define FALSE 0
#endif

/* NOLINTBEGIN(bugprone-macro-parentheses): these are types. */
#define FUNC(type, section) type
#define VAR(type, section) type
#define CONST(type, section) const type
#define P2VAR(type, section, pointee_section) type *
#define P2CONST(type, section, pointee_section) const type *
#define CONSTP2VAR(type, section, pointee_section) type *const
#define CONSTP2CONST(type, section, pointee_section) const type *const
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
