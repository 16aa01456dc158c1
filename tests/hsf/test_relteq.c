#include "kernels/hsf/relteq.h"
#include "sim/base/numbers.h"
#include "sim/cpu/machine.h"
#include "tests/support/unit.h"

enum { EVENTS = 16, STEPS = 20000 };

/* The queue is held against absolute times, through random changes. */
TEST(events_come_at_their_times_and_in_order)
{
    tw_relteq queue = {0};
    tw_relteq_event events[EVENTS] = {0};
    uint64_t due[EVENTS] = {0}, now = 1, last = 0, taken = 0; /* 0: not in the queue */
    for (uint64_t step = 0; step < STEPS; step++) {
        size_t one = tw_mix(1, step) % EVENTS;
        uint64_t time = tw_mix(2, step) % 40;
        if (!due[one]) {
            due[one] = now + time;
            tw_relteq_insert(&queue, &events[one], queue.lag + time);
        } else if (time < 10) {
            due[one] = 0;
            tw_relteq_cancel(&queue, &events[one]);
        } else {
            now += time / 4;
            tw_relteq_advance(&queue, time / 4);
        }
        for (; tw_relteq_is_due(&queue); taken++) {
            uint64_t *its = &due[tw_relteq_take(&queue) - events];
            assert_int_equal(now - queue.lag, *its);
            assert_true(*its >= last);
            last = *its;
            *its = 0;
        }
        uint64_t next = TW_NEVER;
        for (size_t i = 0; i < EVENTS; i++)
            next = due[i] ? tw_min(next, due[i]) : next;
        assert_true(next > now);
        assert_int_equal(tw_relteq_wait(&queue), next == TW_NEVER ? 0 : next - now);
    }
    assert_true(taken > STEPS / 10);
}

TEST(the_stopwatch_knows_the_age_of_each_event)
{
    tw_relteq stopwatch = {0};
    tw_relteq_event events[EVENTS] = {0};
    uint64_t started[EVENTS] = {0}, now = 1;
    for (uint64_t step = 0; step < STEPS; step++) {
        size_t one = tw_mix(3, step) % EVENTS;
        if (started[one])
            assert_int_equal(tw_stopwatch_stop(&stopwatch, &events[one]), now - started[one]);
        else
            tw_stopwatch_start(&stopwatch, &events[one]);
        started[one] = started[one] ? 0 : now;
        now += step % 7;
        tw_stopwatch_advance(&stopwatch, step % 7);
    }
}

int main(void)
{
    static tw_cpu without_costs;
    tw_running_cpu = &without_costs;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_come_at_their_times_and_in_order),
        cmocka_unit_test(the_stopwatch_knows_the_age_of_each_event),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
