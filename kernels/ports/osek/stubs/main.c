/* This file is yours. */
#include "sr_model.h"

void sr_fault(sr_fault_kind kind)
{
    ShutdownOS(kind == SR_LOST_ACTIVATION ? E_OS_LIMIT : E_OS_STATE);
}

int main(void)
{
    StartOS(OSDEFAULTAPPMODE);
    return 0;
}
