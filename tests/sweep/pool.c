#include "sim/base/pool.h"
#include "tests/support/unit.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    uint64_t taken, stop_after, crashes;
} tally;

/* Answers differ in length, and some are larger than a socket's buffer. */
static size_t repeats(uint64_t job)
{
    return job % 500 == 7 ? 100000 : job % 5;
}

static void repeat_job(void *context, uint64_t job, FILE *answer)
{
    (void)context;
    if (job == 3)
        usleep(50000); /* so that the others fill the ring */
    for (size_t i = 0; i < repeats(job); i++)
        fwrite(&job, sizeof job, 1, answer);
}

static bool take_repeated(void *context, const tw_answer *answer)
{
    tally *seen = context;
    assert_int_equal(answer->job, seen->taken++);
    assert_null(answer->crash);
    assert_int_equal(answer->size, repeats(answer->job) * sizeof answer->job);
    for (size_t i = 0; i < repeats(answer->job); i++)
        assert_int_equal(((const uint64_t *)answer->bytes)[i], answer->job);
    return seen->taken != seen->stop_after;
}

TEST(answers_come_whole_and_in_order)
{
    for (uint64_t workers = 0; workers < 5; workers++) {
        tally seen = {0};
        tw_pool pool = {workers * 700, workers, &seen, repeat_job, take_repeated, false};
        assert_true(tw_pool_run(&pool));
        assert_int_equal(seen.taken, pool.jobs);
    }
}

TEST(the_caller_can_stop)
{
    tally seen = {.stop_after = 10};
    assert_true(tw_pool_run(&(tw_pool){UINT64_MAX, 3, &seen, repeat_job, take_repeated, false}));
    assert_int_equal(seen.taken, 10);
}

static void crash_at_times(void *context, uint64_t job, FILE *answer)
{
    (void)context;
    fputs("fine", answer);
    if (job % 50 == 1)
        raise(SIGTERM);
    if (job % 50 == 2)
        _exit(7);
}

static bool take_crashes(void *context, const tw_answer *answer)
{
    tally *seen = context;
    assert_int_equal(answer->job, seen->taken++);
    if (answer->job % 50 == 1)
        assert_non_null(strstr(answer->crash, "signal 15"));
    else if (answer->job % 50 == 2)
        assert_string_equal(answer->crash, "exited with status 7");
    else
        assert_string_equal(answer->bytes, "fine");
    seen->crashes += answer->crash != NULL;
    return true;
}

TEST(a_crash_costs_its_own_job_only)
{
    tally seen = {0};
    assert_true(tw_pool_run(&(tw_pool){300, 2, &seen, crash_at_times, take_crashes, false}));
    assert_int_equal(seen.taken, 300);
    assert_int_equal(seen.crashes, 12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers_come_whole_and_in_order),
        cmocka_unit_test(the_caller_can_stop),
        cmocka_unit_test(a_crash_costs_its_own_job_only),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
