#include "sim/system/costs.h"

#include <stdlib.h>
#include <string.h>

static int by_key(const void *a, const void *b)
{
    return strcmp(((const tw_cost_row *)a)->key, ((const tw_cost_row *)b)->key);
}

static tw_cost_row *row_for(tw_arena *arena, tw_result *result, const tw_cost_point *point)
{
    for (size_t i = 0; i < result->cost_count; i++)
        if (strcmp(result->costs[i].key, point->key) == 0)
            return &result->costs[i];
    tw_cost_row *row = TW_APPEND(arena, result->costs, result->cost_count);
    *row = (tw_cost_row){.key = point->key, .kind = point->kind, .listed = true};
    return row;
}

bool tw_collect_costs(const tw_system *system, tw_result *result)
{
    for (size_t ecu = 0; ecu < system->model->ecu_count; ecu++) {
        const tw_ledger *ledger = &system->machines[ecu]->ledger;
        for (size_t i = 0; i < ledger->count; i++) {
            const tw_account *account = ledger->accounts[i];
            if (!tw_cost_table_check(ledger->table, account->point, system->diagnostics))
                return false;
            tw_cost_row *row = row_for(system->arena, result, account->point);
            row->listed &= account->price.listed ||
                           (ledger->table->entry_count == 0 && tw_has_costs(system->model));
            row->calls += account->calls;
            row->cycles += account->cycles;
            row->ns += tw_cycles_to_ns(&system->model->ecus[ecu], account->cycles);
        }
    }
    if (result->cost_count > 0)
        qsort(result->costs, result->cost_count, sizeof *result->costs, by_key);
    return true;
}
