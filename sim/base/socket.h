/* Whole blocks of bytes over a socket between two of our processes. */
#ifndef SIM_BASE_SOCKET_H
#define SIM_BASE_SOCKET_H

#include <stdbool.h>
#include <stddef.h>

/* Both are false if the other end has gone, which raises no signal. */
bool tw_send_all(int socket, const void *bytes, size_t size);
bool tw_receive_all(int socket, void *bytes, size_t size);

#endif
