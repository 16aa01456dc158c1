/* How long a run lasts: as the scenario says, or the largest offset plus two hyperperiods. */
#include "sim/model/keys/loader.h"

#include <inttypes.h>

/* A default stops at about this many periods of all tasks and servers together. */
enum { MOST_RELEASES = 1000000 };

/* Ticks and late first releases are not cut. From this many events on, the user is told. */
enum { MANY_EVENTS = 50 * MOST_RELEASES };

/* For a task without a period or a deadline, nothing in the scenario says how long is enough. */
#define UNTIMED_NS TW_NS_PER_SECOND

/* An application that never shuts down is stopped here. */
#define APPLICATION_NS (60 * TW_NS_PER_SECOND)

/* All in nanoseconds of true time. */
typedef struct {
    uint64_t last_offset, hyperperiod; /* 0 if nothing repeats */
    uint64_t last_listed;              /* by when all listed jobs should have ended */
    tw_wide rate;                      /* releases in 2^64 ns */
} extent;

static void add_rate(extent *whole, const tw_model_ecu *ecu, uint64_t period)
{
    whole->rate += TW_NEVER / tw_max(tw_cycles_to_ns(ecu, period), 1);
}

static uint64_t common_period(uint64_t so_far, uint64_t period)
{
    return so_far == TW_NEVER || period == TW_NEVER ? TW_NEVER : tw_lcm(tw_max(so_far, 1), period);
}

/* Tasks without a deadline may wait for each other, and so take their time one after another. */
static uint64_t span_of_untimed(const tw_model *model)
{
    uint64_t sum = 0;
    for (const tw_model_task *task = model->tasks; task < model->tasks + model->task_count; task++)
        if (task->release == TW_LISTED && task->deadline == TW_NEVER)
            sum = tw_add(sum,
                         tw_cycles_to_ns(&model->ecus[task->ecu],
                                         tw_min(tw_add(task->wcet, task->asleep), TW_TIME_LIMIT)));
    return tw_max(UNTIMED_NS, tw_multiply(sum, 2));
}

static uint64_t end_of_listed(const tw_model_ecu *ecu, const tw_model_task *task, uint64_t untimed)
{
    uint64_t last = task->arrival_count ? task->arrivals[task->arrival_count - 1] : 0;
    uint64_t start = ecu->clock_offset_ns + tw_cycles_to_ns(ecu, last);
    if (task->deadline != TW_NEVER)
        return start + 2 * tw_cycles_to_ns(ecu, task->deadline);
    return tw_add(start, untimed);
}

/* Hyperperiods are found in cycles, ECU by ECU, since a cycle need not be whole nanoseconds. */
static extent measure(tw_arena *arena, const tw_model *model)
{
    extent whole = {0};
    uint64_t untimed = span_of_untimed(model);
    uint64_t *cycles = TW_NEW(arena, uint64_t, model->ecu_count);
    for (const tw_model_task *task = model->tasks; task < model->tasks + model->task_count;
         task++) {
        const tw_model_ecu *ecu = &model->ecus[task->ecu];
        whole.last_offset =
            tw_max(whole.last_offset, ecu->clock_offset_ns + tw_cycles_to_ns(ecu, task->offset));
        if (task->release == TW_LISTED) {
            whole.last_listed = tw_max(whole.last_listed, end_of_listed(ecu, task, untimed));
            continue;
        }
        cycles[task->ecu] = common_period(cycles[task->ecu], tw_max(task->period, task->max_gap));
        add_rate(&whole, ecu, task->period);
    }
    for (size_t i = 0; i < model->runnable_count; i++) {
        const tw_model_task *task = &model->tasks[model->runnables[i].task];
        if (task->release == TW_PERIODIC)
            cycles[task->ecu] = common_period(cycles[task->ecu],
                                              tw_multiply(task->period, model->runnables[i].every));
    }
    for (size_t i = 0; i < model->server_count; i++) {
        const tw_model_server *server = &model->servers[i];
        cycles[server->ecu] = common_period(cycles[server->ecu], server->period);
        add_rate(&whole, &model->ecus[server->ecu], server->period);
    }
    for (size_t i = 0; i < model->ecu_count; i++)
        if (cycles[i])
            whole.hyperperiod = common_period(
                whole.hyperperiod, tw_max(tw_cycles_to_ns(&model->ecus[i], cycles[i]), 1));
    return whole;
}

/* The longest time that `count` releases of a task take; 0 if they need not come. */
static uint64_t periods_ns(const tw_model *model, size_t index, uint64_t count)
{
    const tw_model_task *task = &model->tasks[index];
    uint64_t gap = task->release == TW_LISTED ? 0 : tw_max(task->period, task->max_gap);
    return tw_multiply(tw_cycles_to_ns(&model->ecus[task->ecu], gap), count);
}

static uint64_t instances_ns(const tw_model *model, const tw_model_signal *signal, uint64_t count)
{
    return periods_ns(model, signal->writer, tw_multiply(count, signal->writer_every));
}

/* At each hop, data waits for the writer's release, and then for its job or for the delay. */
static uint64_t chain_ns(const tw_model *model, const tw_model_chain *chain)
{
    uint64_t sum = 0;
    size_t last = 0;
    for (const tw_chain_hop *hop = chain->hops; hop < chain->hops + chain->hop_count; hop++) {
        const tw_model_signal *signal = &model->signals[hop->signal];
        const tw_model_reader *reader = &signal->readers[hop->reader];
        sum = tw_add(sum, instances_ns(model, signal, 1 + tw_max(reader->delay, 1)));
        last = reader->task;
    }
    return tw_add(sum, periods_ns(model, last, 1));
}

/* Until then, reads get initial values, and chains have not shown their latency. */
static uint64_t time_to_fill(const tw_model *model)
{
    uint64_t longest = 0;
    for (const tw_model_signal *signal = model->signals;
         signal < model->signals + model->signal_count; signal++)
        for (size_t i = 0; i < signal->reader_count; i++)
            longest = tw_max(longest, instances_ns(model, signal, signal->readers[i].delay));
    for (size_t i = 0; i < model->chain_count; i++)
        longest = tw_max(longest, chain_ns(model, &model->chains[i]));
    return longest;
}

static uint64_t keep_first_digit(uint64_t value)
{
    uint64_t scale = 1;
    while (value / scale >= 10)
        scale *= 10;
    return value / scale * scale;
}

/* The longest run whose cycles stay below the limit on every ECU. */
static uint64_t longest_run(const tw_model *model)
{
    uint64_t longest = TW_TIME_LIMIT - 1;
    for (size_t i = 0; i < model->ecu_count; i++)
        longest = tw_min(longest, tw_cycles_to_ns(&model->ecus[i], TW_TIME_LIMIT - 1));
    return longest;
}

/* Ticks, and periods of tasks and servers. */
static uint64_t count_events(const tw_model *model, extent whole, uint64_t duration)
{
    for (const tw_model_ecu *ecu = model->ecus; ecu < model->ecus + model->ecu_count; ecu++)
        if (ecu->tick)
            add_rate(&whole, ecu, ecu->tick);
    return whole.rate ? duration / tw_max(tw_saturate(TW_NEVER / whole.rate), 1) : 0;
}

static void set_longer_durations(tw_model *model, extent whole, uint64_t affordable)
{
    if (!whole.rate)
        return;
    model->longest_default_ns =
        tw_min(tw_add(whole.last_offset, keep_first_digit(affordable)), longest_run(model));
    model->filled_ns =
        tw_min(tw_add(whole.last_offset, tw_add(time_to_fill(model), whole.hyperperiod)),
               model->longest_default_ns);
}

static uint64_t default_duration(tw_loader *loader)
{
    if (loader->model->untimed)
        return APPLICATION_NS;
    extent whole = measure(loader->reader->arena, loader->model);
    uint64_t wanted = tw_multiply(whole.hyperperiod, 2), affordable = TW_NEVER;
    if (whole.rate)
        affordable = tw_max(tw_saturate((tw_wide)MOST_RELEASES * TW_NEVER / whole.rate), 1);
    set_longer_durations(loader->model, whole, affordable);
    uint64_t span = wanted <= affordable ? wanted : keep_first_digit(affordable);
    uint64_t duration = tw_min(tw_max(tw_add(whole.last_offset, span), whole.last_listed),
                               longest_run(loader->model));
    if (duration < tw_add(whole.last_offset, wanted))
        tw_note(
            loader->reader->diagnostics, (tw_place){.file = loader->model->path},
            "the hyperperiod %s%s, so the run is cut to %s; set 'duration' to choose its length",
            whole.hyperperiod == TW_NEVER ? "overflows 64 bits" : "is ",
            whole.hyperperiod == TW_NEVER ? "" : tw_duration(whole.hyperperiod).text,
            tw_duration(duration).text);
    uint64_t events = count_events(loader->model, whole, duration);
    if (events > MANY_EVENTS)
        tw_note(loader->reader->diagnostics, (tw_place){.file = loader->model->path},
                "a run lasts %s by default, which is about %" PRIu64 " million releases and ticks; "
                "set 'duration' to choose its length",
                tw_duration(duration).text, events / 1000000);
    return duration;
}

void tw_load_duration(tw_loader *loader)
{
    tw_model *model = loader->model;
    const tw_node *node = tw_member(loader->root, "duration");
    model->open_ended = !node;
    model->duration_ns =
        node ? tw_read_ns(loader->reader, node, model, 1) : default_duration(loader);
    if (node && model->duration_ns == 0)
        tw_refuse_value(loader->reader, node, "more than zero");
    if (node && model->duration_ns > longest_run(model))
        tw_refuse(loader->reader, node->place, "the duration is past the limit of 2^60 cycles");
}
