#include "sim/cpu/costs.h"

#include <inttypes.h>

tw_account *tw_ledger_account(tw_ledger *ledger, const tw_cost_point *point)
{
    tw_account **bucket = &ledger->buckets[(uintptr_t)point / sizeof *point % TW_ACCOUNT_BUCKETS];
    for (tw_account *account = *bucket; account; account = account->next)
        if (account->point == point)
            return account;
    tw_account *account = TW_NEW(ledger->arena, tw_account, 1);
    *account = (tw_account){
        .point = point, .price = tw_cost_table_price(ledger->table, point), .next = *bucket};
    *TW_APPEND(ledger->arena, ledger->accounts, ledger->count) = account;
    return *bucket = account;
}

void tw_ledger_log(const tw_ledger *ledger, uint64_t cycle, size_t core, const tw_cost_point *point,
                   const size_t arguments[TW_COST_ARGUMENTS])
{
    fprintf(ledger->log, "%" PRIu64 "\t%zu\t%s", cycle, core, point->key);
    for (size_t i = 0; i < TW_COST_ARGUMENTS && point->arguments[i]; i++)
        fprintf(ledger->log, "\t%s=%zu", point->arguments[i], arguments[i]);
    fputc('\n', ledger->log);
}
