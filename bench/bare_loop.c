/* The measure of speed: the least that it takes to schedule the ten tasks of speed.py by fixed
 * priorities, with no kernel, stacks or checks. Prints the jobs and the sum of their responses. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { TASKS = 10, US_A_SECOND = 1000000 };

typedef struct task {
    uint64_t period, wcet, next_release, remaining;
    struct task *later; /* in the order of their next releases */
} task;

static task *reinsert_first(task *first)
{
    task *head = first->later, **place = &head;
    while ((*place)->next_release <= first->next_release)
        place = &(*place)->later;
    first->later = *place;
    *place = first;
    return head;
}

int main(int count, char **words)
{
    static const uint64_t periods_ms[TASKS] = {1, 2, 5, 10, 20, 50, 100, 200, 500, 1000};
    static const uint64_t wcets[TASKS] = {100,  200,  400,   900,   1600,
                                          4000, 8000, 14000, 25000, 50000};
    task tasks[TASKS + 1] = {[TASKS].next_release = UINT64_MAX}, *first = tasks;
    for (size_t i = 0; i < TASKS; i++)
        tasks[i] = (task){periods_ms[i] * 1000, wcets[i], .later = &tasks[i + 1]};

    uint64_t end = US_A_SECOND * (count > 1 ? strtoull(words[1], NULL, 10) : 1);
    uint64_t jobs = 0, responses = 0;
    unsigned pending = 0;
    for (uint64_t now = 0; now < end; now = first->next_release) {
        for (; first->next_release == now; first = reinsert_first(first)) {
            pending |= 1U << (first - tasks);
            first->remaining = first->wcet;
            first->next_release += first->period;
        }
        for (; pending; pending &= pending - 1, jobs++) {
            task *urgent = &tasks[__builtin_ctz(pending)];
            if (urgent->remaining > first->next_release - now) {
                urgent->remaining -= first->next_release - now;
                break;
            }
            now += urgent->remaining;
            responses += now - (urgent->next_release - urgent->period);
        }
    }
    printf("%" PRIu64 " %" PRIu64 "\n", jobs, responses);
    return EXIT_SUCCESS;
}
