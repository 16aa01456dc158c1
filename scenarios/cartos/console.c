/* The tasks of console.yaml. */
#include <stdio.h>
#include <string.h>
#include <tickwise/cartos.h>
#include <tickwise/virtual_time.h>

void driver(void);
void report_speed(void);
void report_battery(void);
void step_machines(void);

enum { BYTE_NS = 260000, FORMAT_NS = 400000, PATIENCE = 2, LONGEST_NOTE = 16 };

QUEUE(serial, 40, 1, 3);
SEMAPHORE(converter, 1, 2);

void driver(void)
{
    for (;;) {
        putchar(queue_dequeue(serial));
        tw_work_ns(BYTE_NS);
    }
}

static void measure_and_send(const char *line)
{
    sem_wait(converter);
    tw_work_ns(3 * (uint64_t)FORMAT_NS);
    sem_signal(converter);
    queue_enqueue_many(serial, strlen(line), line);
}

void report_speed(void)
{
    measure_and_send("speed is 12.5 m/s..\n");
    TerminateTask();
}

void report_battery(void)
{
    measure_and_send("battery is at 7.9 V, and fine\n");
    TerminateTask();
}

/* It reserves room for the longest note, and uses what it needs. */
void step_machines(void)
{
    static sem_token_t token;
    static unsigned steps, waited;
    if (steps++ % 4 == 1 && !token) {
        token = queue_start_enqueue(serial, LONGEST_NOTE);
        waited = 0;
    }
    if (token && queue_continue_enqueue(serial, token)) {
        char note[LONGEST_NOTE + 1];
        int length = snprintf(note, sizeof note, "step %u\n", steps);
        queue_finish_enqueue(serial, token, (size_t)length, note);
        token = 0;
    } else if (token && ++waited == PATIENCE) {
        queue_abort_enqueue(serial, token);
        token = 0;
    }
    tw_work_ns(FORMAT_NS);
    TerminateTask();
}
