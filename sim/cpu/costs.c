#include "sim/cpu/costs.h"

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
