/* Each ECU is an actor on its host, which sleeps until the ECU's next message is due and starts a
 * courier for it. A conductor takes the requests, and lets the clock run only as far as they say.
 */
#include "sim/net/server/actors.h"

#include "sim/base/arena.h"
#include "sim/base/numbers.h"
#include "sim/base/socket.h"
#include "sim/net/wire.h"

#include <assert.h>
#include <math.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xbt/dynar.h>

static const double NS_PER_SECOND = 1e9;
/* SimGrid's clock is a double. What lies this little past a whole nanosecond is rounding. */
static const double ROUNDING_NS = 0.125;

typedef struct run run;

typedef struct parcel {
    run *run;
    tw_wire_message message;
    struct parcel *next;
} parcel;

typedef struct {
    sg_host_t host;
    sg_sem_t posted;
    parcel *outbox, **outbox_end;
} ecu;

struct run {
    int socket;
    tw_arena arena;
    ecu *ecus;
    tw_wire_route *routes;
    parcel *spare;
    uint64_t clock_ns;
    sg_sem_t first_arrival;
    tw_wire_message *arrivals;
    size_t arrival_count, arrival_room;
};

static void must(bool done)
{
    if (!done)
        _exit(EXIT_FAILURE);
}

static double seconds(uint64_t ns)
{
    return (double)ns / NS_PER_SECOND;
}

static uint64_t whole_ns(double time)
{
    double ns = ceil(time * NS_PER_SECOND - ROUNDING_NS);
    return ns <= 0 ? 0 : ns < (double)INT64_MAX ? (uint64_t)ns : INT64_MAX;
}

static void start_actor(const char *name, sg_host_t host, xbt_main_func_t code, void *data)
{
    sg_actor_t actor = sg_actor_init(name, host);
    sg_actor_set_data(actor, data);
    sg_actor_start_(actor, code, 0, NULL);
}

static void courier(__attribute__((unused)) int count, __attribute__((unused)) char **words)
{
    parcel *carried = sg_actor_self_get_data();
    run *self = carried->run;
    const tw_wire_route *route = &self->routes[carried->message.route];
    sg_host_sendto(self->ecus[route->source].host, self->ecus[route->target].host,
                   (double)route->bytes);
    /* Never at the instant of its sending, nor in time that has been reported as clear. */
    uint64_t after_ns = tw_max(carried->message.time_ns, self->clock_ns);
    carried->message.time_ns = tw_max(whole_ns(simgrid_get_clock()), after_ns + 1);
    if (self->arrival_count == self->arrival_room)
        *TW_APPEND(&self->arena, self->arrivals, self->arrival_room) = carried->message;
    self->arrivals[self->arrival_count++] = carried->message;
    carried->next = self->spare;
    self->spare = carried;
    if (self->arrival_count == 1)
        sg_sem_release(self->first_arrival);
}

static void ecu_actor(__attribute__((unused)) int count, __attribute__((unused)) char **words)
{
    ecu *self = sg_actor_self_get_data();
    for (;;) {
        sg_sem_acquire(self->posted);
        parcel *next = self->outbox;
        assert(next); /* the semaphore counts them */
        self->outbox = next->next;
        if (!self->outbox)
            self->outbox_end = &self->outbox;
        sg_actor_sleep_until(seconds(next->message.time_ns));
        start_actor("courier", self->host, courier, next);
    }
}

static void post(run *self)
{
    parcel *posted = self->spare ? self->spare : TW_NEW(&self->arena, parcel, 1);
    self->spare = posted->next;
    *posted = (parcel){.run = self};
    must(tw_receive_all(self->socket, &posted->message, sizeof posted->message));
    ecu *sender = &self->ecus[self->routes[posted->message.route].source];
    *sender->outbox_end = posted;
    sender->outbox_end = &posted->next;
    sg_sem_release(sender->posted);
}

static void reply(const run *self, tw_wire_header header, const void *items, size_t item_size)
{
    must(tw_send_all(self->socket, &header, sizeof header) &&
         tw_send_all(self->socket, items, header.count * item_size));
}

static void advance(run *self, uint64_t until_ns)
{
    double left = seconds(until_ns) - simgrid_get_clock();
    bool woken = left > 0 && !sg_sem_acquire_timeout(self->first_arrival, left);
    if (self->arrival_count > 0)
        until_ns = tw_min(until_ns, self->arrivals[0].time_ns);
    sg_actor_sleep_until(seconds(until_ns));
    sg_actor_yield(); /* to the couriers that end at this very instant */
    if (self->arrival_count > 0 && !woken)
        sg_sem_acquire(self->first_arrival);
    self->clock_ns = whole_ns(simgrid_get_clock());
    reply(self, (tw_wire_header){TW_WIRE_ADVANCED, self->clock_ns, self->arrival_count},
          self->arrivals, sizeof *self->arrivals);
    self->arrival_count = 0;
}

/* Exits from here, so that SimGrid never has to unwind the other actors' C stacks. */
static void conductor(__attribute__((unused)) int count, __attribute__((unused)) char **words)
{
    run *self = sg_actor_self_get_data();
    tw_wire_header request;
    while (tw_receive_all(self->socket, &request, sizeof request) &&
           request.kind == TW_WIRE_ADVANCE) {
        for (uint64_t i = 0; i < request.count; i++)
            post(self);
        advance(self, request.time_ns);
    }
    _exit(EXIT_SUCCESS);
}

static void start_simgrid(const char *xml, const char *folder)
{
    /* Plain links: no TCP effects, and no acknowledgements that flow back. */
    static const char *const settings[] = {"tickwise-simgrid",
                                           "--cfg=network/model:CM02",
                                           "--cfg=network/crosstraffic:0",
                                           "--cfg=network/TCP-gamma:1e30",
                                           "--cfg=surf/precision:1e-10",
                                           "--cfg=contexts/stack-size:256",
                                           "--cfg=contexts/guard-size:0",
                                           "--cfg=contexts/nthreads:1",
                                           "--log=root.thresh:error",
                                           "--log=root.fmt:%m%n",
                                           "--log=no_loc"};
    char *words[TW_COUNT(settings) + 1] = {0};
    int count = (int)TW_COUNT(settings);
    memcpy(words, settings, sizeof settings);
    int file = memfd_create("platform", 0);
    must(file >= 0 && dprintf(file, "%s", xml) >= 0 && dup2(file, STDIN_FILENO) >= 0 &&
         chdir(folder) == 0);
    simgrid_init(&count, words);
    simgrid_load_platform(TW_WIRE_XML_PATH);
}

static void start_ecu(ecu *self, const char *name)
{
    *self = (ecu){sg_host_by_name(name), sg_sem_init(0), .outbox_end = &self->outbox};
    if (!self->host) {
        fprintf(stderr, "it has no host '%s'; each ECU needs one of its own name\n", name);
        _exit(EXIT_FAILURE);
    }
    start_actor(name, self->host, ecu_actor, self);
}

/* The time that a message takes when it has its route to itself. */
static uint64_t time_alone_ns(const run *self, const tw_wire_route *route)
{
    sg_host_t source = self->ecus[route->source].host, target = self->ecus[route->target].host;
    xbt_dynar_t links = xbt_dynar_new(sizeof(sg_link_t), NULL);
    /* Said beforehand, since SimGrid may crash on a pair of hosts that it has no route for. */
    fprintf(stderr, "it has no route from '%s' to '%s'\n", sg_host_get_name(source),
            sg_host_get_name(target));
    sg_host_get_route(source, target, links);
    must(!xbt_dynar_is_empty(links) && ftruncate(STDERR_FILENO, 0) == 0 &&
         lseek(STDERR_FILENO, 0, SEEK_SET) == 0);
    xbt_dynar_free(&links);
    return whole_ns(sg_host_get_route_latency(source, target) +
                    (double)route->bytes / sg_host_get_route_bandwidth(source, target));
}

static const char *next_text(const char *text)
{
    return text + strlen(text) + 1;
}

void tw_serve_run(int socket)
{
    run self = {.socket = socket};
    tw_wire_opening opening;
    must(tw_receive_all(socket, &opening, sizeof opening));
    char *xml = TW_NEW(&self.arena, char, opening.text_bytes);
    self.routes = TW_NEW(&self.arena, tw_wire_route, opening.routes);
    must(tw_receive_all(socket, xml, opening.text_bytes) &&
         tw_receive_all(socket, self.routes, opening.routes * sizeof *self.routes));

    const char *text = next_text(xml);
    start_simgrid(xml, text);
    self.ecus = TW_NEW(&self.arena, ecu, opening.hosts);
    for (uint64_t i = 0; i < opening.hosts; i++)
        start_ecu(&self.ecus[i], text = next_text(text));
    uint64_t *times = TW_NEW(&self.arena, uint64_t, opening.routes);
    for (uint64_t i = 0; i < opening.routes; i++)
        times[i] = time_alone_ns(&self, &self.routes[i]);
    reply(&self, (tw_wire_header){TW_WIRE_READY, .count = opening.routes}, times, sizeof *times);

    self.first_arrival = sg_sem_init(0);
    start_actor("conductor", self.ecus[0].host, conductor, &self);
    simgrid_run();
    fputs("the first ECU's host has been turned off\n", stderr);
    _exit(EXIT_FAILURE);
}
