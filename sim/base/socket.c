#include "sim/base/socket.h"

#include <errno.h>
#include <sys/socket.h>

bool tw_send_all(int socket, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t step = send(socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (step < 0 && errno != EINTR)
            return false;
        done += step < 0 ? 0 : (size_t)step;
    }
    return true;
}

bool tw_receive_all(int socket, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t step = recv(socket, (char *)bytes + done, size - done, 0);
        if (step == 0 || (step < 0 && errno != EINTR))
            return false;
        done += step < 0 ? 0 : (size_t)step;
    }
    return true;
}
