#include <stdio.h>
#include <tickwise/ct.h>
#include <tickwise/virtual_time.h>

void sift(void);
void collect(void);

enum { FILTERS = 6, LAST = 13, END = 0 };

typedef struct {
    const tw_ct_channel *in, *out;
} stage;

static void pass_on(const stage *self, int number)
{
    if (self->out)
        tw_ct_send(self->out, &number, sizeof number);
}

static void generate(void *self)
{
    for (int number = 2; number <= LAST; number++)
        pass_on(self, number);
    pass_on(self, END);
}

/* The first number to reach a filter is prime. Its multiples go no further. */
static void filter(void *argument)
{
    const stage *self = argument;
    int prime = END, number = END;
    tw_ct_receive(self->in, &prime, sizeof prime);
    tw_ct_send(tw_ct_channel_named("primes"), &prime, sizeof prime);
    do {
        tw_ct_receive(self->in, &number, sizeof number);
        tw_work_ns(20000);
        if (number == END || number % prime != 0)
            pass_on(self, number);
    } while (number != END);
}

void sift(void)
{
    stage stages[FILTERS + 1] = {0};
    tw_ct_process processes[FILTERS + 1] = {{generate, &stages[0]}};
    for (int i = 0; i < FILTERS; i++) {
        char name[] = {'s', 't', 'a', 'g', 'e', (char)('0' + i), '\0'};
        stages[i].out = stages[i + 1].in = tw_ct_channel_named(name);
        processes[i + 1] = (tw_ct_process){filter, &stages[i + 1]};
    }
    tw_ct_par(processes, FILTERS + 1);
}

void collect(void)
{
    int prime = 0;
    const tw_ct_guard guards[] = {{TW_CT_RECEIVE(tw_ct_channel_named("primes"), &prime)},
                                  {TW_CT_TIMEOUT(tw_cycles_for_ns(1000000))}};
    tw_ct_alternative next = {TW_CT_GUARDS(guards), .mode = TW_CT_PRIALT};
    while (tw_ct_select(&next) == 0)
        printf("%d\n", prime);
}
