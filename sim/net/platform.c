#include "sim/net/platform.h"

#include "sim/base/location.h"
#include "sim/base/process.h"
#include "sim/base/socket.h"
#include "sim/net/platform_xml.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static const char SERVER_NAME[] = "tickwise-simgrid";

/* One server does all the runs of a process, since loading SimGrid takes longer than most runs. */
static struct {
    pid_t owner, process; /* a forked worker must start its own */
    int socket;
} server;

static bool start_server(tw_arena *arena)
{
    int ends[2];
    if (server.owner == getpid())
        return true;
    if (server.owner)
        close(server.socket);
    server.owner = 0;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    const char *const arguments[] = {tw_helper_path(arena, SERVER_NAME), NULL};
    FILE *input = fdopen(ends[1], "r");
    if (!input)
        tw_out_of_memory();
    server.process = tw_start_program(arguments, (tw_redirection){.input = input});
    fclose(input);
    server.socket = ends[0];
    if (server.process > 0)
        server.owner = getpid();
    else
        close(server.socket);
    return server.process > 0;
}

static void dismiss_server(void)
{
    close(server.socket);
    waitpid(server.process, NULL, 0);
    server.owner = 0;
}

/* Reads the next reply, if it is of that kind. A server that has failed says why. */
static bool await(tw_platform_run *platform, tw_wire_kind kind, tw_wire_header *reply)
{
    bool answered = tw_receive_all(server.socket, reply, sizeof *reply);
    if (answered && reply->kind == kind)
        return true;
    size_t length = answered && reply->kind == TW_WIRE_FAILED ? reply->count : 0;
    char *log = TW_NEW(platform->arena, char, length + 1);
    tw_receive_all(server.socket, log, length);
    platform->failure = *log ? log : "it ended without a word";
    dismiss_server();
    return false;
}

static void write_texts(FILE *stream, tw_arena *arena, const tw_model *model)
{
    const char *path = model->network.platform_path;
    if (path)
        fputs(model->network.platform_text, stream);
    else
        tw_write_platform(stream, model);
    fprintf(stream, "%c%s%c", 0, path ? tw_path_beside(arena, path, ".") : "/", 0);
    for (size_t ecu = 0; ecu < model->ecu_count; ecu++)
        fprintf(stream, "%s%c", path ? model->ecus[ecu].name : tw_format(arena, "%zu", ecu), 0);
}

/* A failure to send shows in the reply. */
static void send_opening(tw_arena *arena, const tw_model *model)
{
    char *texts = NULL;
    size_t size = 0, count = model->network.transfer_count;
    FILE *stream = open_memstream(&texts, &size);
    if (!stream)
        tw_out_of_memory();
    write_texts(stream, arena, model);
    if (fclose(stream) != 0)
        tw_out_of_memory();
    tw_wire_route *routes = TW_NEW(arena, tw_wire_route, count);
    for (size_t i = 0; i < count; i++) {
        const tw_model_transfer *transfer = &model->network.transfers[i];
        routes[i] = (tw_wire_route){transfer->source, transfer->target,
                                    model->signals[transfer->signal].size};
    }
    tw_send_all(server.socket, "", 1);
    tw_send_all(server.socket, &(tw_wire_opening){size, model->ecu_count, count},
                sizeof(tw_wire_opening));
    tw_send_all(server.socket, texts, size);
    tw_send_all(server.socket, routes, count * sizeof *routes);
    free(texts);
}

/* SimGrid's first line that says something, without what it puts before that. */
static const char *gist(tw_arena *arena, const char *log, unsigned *line)
{
    static const char at[] = TW_WIRE_XML_PATH ":", thrown[] = "what():";
    const char *text = strstr(log, at);
    if (text) {
        char *end = NULL;
        *line = (unsigned)strtoul(text + strlen(at), &end, 10);
        text = end;
    } else {
        text = strstr(log, thrown) ? strstr(log, thrown) + strlen(thrown) : log;
    }
    text += strspn(text, ": \n");
    return tw_format(arena, "%.*s", (int)strcspn(text, "\n"), text);
}

static void explain_failure(tw_platform_run *platform)
{
    platform->failure = tw_format(platform->arena, "SimGrid failed: %s",
                                  gist(platform->arena, platform->failure, &(unsigned){0}));
}

/* Profiles change links over time, and a configuration or another medium changes their speed. */
static bool is_steady(const char *xml)
{
    static const char *const signs[] = {"_file", "<trace", "<config", "WIFI", "Wifi", "Vivaldi"};
    for (size_t i = 0; xml && i < TW_COUNT(signs); i++)
        if (strstr(xml, signs[i]))
            return false;
    return true;
}

tw_platform_run *tw_platform_open(tw_arena *arena, const tw_model *model,
                                  tw_diagnostics *diagnostics)
{
    const tw_model_network *network = &model->network;
    uint64_t *alone_ns = TW_NEW(arena, uint64_t, network->transfer_count);
    tw_platform_run *platform = TW_NEW(arena, tw_platform_run, 1);
    *platform = (tw_platform_run){arena, alone_ns, .steady = is_steady(network->platform_text)};
    if (!start_server(arena)) {
        platform->failure = tw_format(arena, "cannot start %s", tw_helper_path(arena, SERVER_NAME));
        return platform;
    }
    send_opening(arena, model);
    tw_wire_header reply;
    if (await(platform, TW_WIRE_READY, &reply)) {
        tw_receive_all(server.socket, alone_ns, network->transfer_count * sizeof *alone_ns);
    } else if (network->platform_path) {
        tw_place place = {.file = network->platform_path};
        const char *reason = gist(arena, platform->failure, &place.line);
        tw_error(diagnostics, place, "this is not a platform that SimGrid can use: %s", reason);
        return NULL;
    } else {
        explain_failure(platform);
    }
    return platform;
}

static void make_room(tw_platform_run *platform, size_t count)
{
    while (platform->room < count)
        *TW_APPEND(platform->arena, platform->messages, platform->room) = (tw_wire_message){0};
}

void tw_platform_send(tw_platform_run *platform, tw_wire_message message)
{
    make_room(platform, platform->count + 1);
    platform->messages[platform->count++] = message;
}

size_t tw_platform_advance(tw_platform_run *platform, uint64_t until_ns)
{
    tw_wire_header header = {TW_WIRE_ADVANCE, until_ns, platform->count};
    tw_send_all(server.socket, &header, sizeof header);
    tw_send_all(server.socket, platform->messages, platform->count * sizeof *platform->messages);
    platform->count = 0;
    if (!await(platform, TW_WIRE_ADVANCED, &header)) {
        explain_failure(platform);
        return 0;
    }
    make_room(platform, header.count);
    tw_receive_all(server.socket, platform->messages, header.count * sizeof *platform->messages);
    platform->clock_ns = header.time_ns;
    return header.count;
}

void tw_platform_close(tw_platform_run *platform)
{
    tw_wire_header header = {.kind = TW_WIRE_CLOSE};
    if (platform->failure)
        return;
    tw_send_all(server.socket, &header, sizeof header);
    await(platform, TW_WIRE_ENDED, &header);
}
