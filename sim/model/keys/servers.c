/* Servers, and the resources that tasks lock. */
#include "sim/model/dialect.h"

void tw_load_resources(tw_loader *loader)
{
    tw_reading *reader = loader->reader;
    tw_model *model = loader->model;
    const tw_node *list = tw_read_list(reader, tw_member(loader->root, "resources"));
    model->resource_count = list->count;
    model->resources = TW_NEW(reader->arena, tw_model_resource, list->count);
    for (size_t i = 0; i < list->count; i++) {
        const tw_node *node = list->items[i];
        if (!tw_check_keys(reader, node, "a resource",
                           TW_WORDS("name", "protocol", "length", "ceiling")))
            return;
        model->resources[i].name = tw_declare(reader, &loader->resource_names, node);
        model->resources[i].place = node->place;
        model->resources[i].protocol = tw_read_protocol(loader, tw_member(node, "protocol"));
        model->resources[i].is_long =
            tw_read_choice(reader, tw_member(node, "length"), TW_WORDS("short", "long"), 0) == 1;
    }
}

static void read_budget(tw_reading *reader, const tw_node *node, const tw_model_ecu *ecu,
                        tw_model_server *server)
{
    const tw_node *budget = tw_require(reader, node, "budget");
    server->period = tw_read_positive_time(reader, tw_require(reader, node, "period"), ecu, 1);
    server->budget = tw_is_word(budget, "auto") ? 0 : tw_read_positive_time(reader, budget, ecu, 1);
    server->overrun = tw_read_time(reader, tw_member(node, "overrun"), ecu, TW_NEVER);
    if (server->budget > server->period)
        tw_refuse(reader, budget->place, "the budget (%s) cannot exceed the server's period (%s)",
                  tw_cycles_text(ecu, server->budget).text,
                  tw_cycles_text(ecu, server->period).text);
}

static void read_server(tw_loader *loader, const tw_node *node, tw_model_server *server)
{
    tw_reading *reader = loader->reader;
    if (!tw_check_keys(reader, node, "a server",
                       TW_WORDS("name", "period", "budget", "priority", "kind", "protocol",
                                "overrun", "scheduler", "ecu")))
        return;
    server->name = tw_declare(reader, &loader->server_names, node);
    server->place = node->place;
    server->ecu = tw_read_ecu(loader, node);
    const tw_model_ecu *ecu = &loader->model->ecus[server->ecu];
    TW_CHECK_KERNEL_HAS(loader, server->ecu, servers, node->place, "servers");
    read_budget(reader, node, ecu, server);
    server->priority = tw_read_priority(loader, node);
    server->kind = (tw_server_kind)tw_read_choice(reader, tw_member(node, "kind"),
                                                  TW_WORDS("idling", "deferrable", "polling"),
                                                  TW_SERVER_IDLING);
    server->scheduler =
        tw_read_policy(loader, tw_member(node, "scheduler"), server->ecu, ecu->scheduler);
    server->protocol = tw_read_protocol(loader, tw_member(node, "protocol"));
}

void tw_load_servers(tw_loader *loader)
{
    tw_model *model = loader->model;
    const tw_node *list = tw_read_list(loader->reader, tw_member(loader->root, "servers"));
    model->server_count = list->count;
    model->servers = TW_NEW(loader->reader->arena, tw_model_server, list->count);
    for (size_t i = 0; i < list->count; i++)
        read_server(loader, list->items[i], &model->servers[i]);
}
