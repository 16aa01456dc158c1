/* One copy of the signal: bare, or under a lock that the task takes around each access. */
#include <tickwise/plugin.h>

static const tw_cost_point writing = {.key = "shared.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point reading = {.key = "shared.read_begin", .kind = TW_COST_READER};

static tw_word write_begin(const tw_channel *channel)
{
    (void)channel;
    TW_CHARGE(writing);
    return 0;
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    (void)channel;
    (void)reader;
    TW_CHARGE(reading);
    return 0;
}

const tw_buffer_ops tw_shared_ops = {.write_begin = write_begin, .read_begin = read_begin};

static uint64_t buffers(const tw_signal_shape *shape)
{
    (void)shape;
    return 1;
}

static const tw_buffer_cost costs[] = {
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
};

#define ONE_COPY                                                                                   \
    TW_BUFFER_OPS(tw_shared_ops), .across_cores = true, .buffers = buffers, TW_BUFFER_COSTS(costs)

static const tw_buffer_protocol bare = {
    .name = "shared",
    .summary = "one unprotected copy",
    .promise = TW_PROMISES_NOTHING,
    ONE_COPY,
};

#define GUARDED_BY(lock)                                                                           \
    {                                                                                              \
        .name = (lock), .promise = TW_PROMISES_CONSISTENCY, .guard = (lock),                       \
        .summary = "one copy, under the lock of the same name", ONE_COPY                           \
    }

static const tw_buffer_protocol under_msrp = GUARDED_BY("msrp");
static const tw_buffer_protocol under_mpcp = GUARDED_BY("mpcp");
static const tw_buffer_protocol under_fmlp = GUARDED_BY("fmlp");

static const tw_buffer_protocol overwriting = {
    .name = "overwriting",
    .summary = "CT's overwriting channel: one copy in an atomic section, elsewhere under srp",
    .promise = TW_PROMISES_CONSISTENCY,
    .guard = "srp",
    TW_BUFFER_OPS(tw_shared_ops),
    .buffers = buffers,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(shared, .buffer = &bare);
TW_PLUGIN(shared_msrp, .buffer = &under_msrp);
TW_PLUGIN(shared_mpcp, .buffer = &under_mpcp);
TW_PLUGIN(shared_fmlp, .buffer = &under_fmlp);
TW_PLUGIN(overwriting, .buffer = &overwriting);
